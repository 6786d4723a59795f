import { InputError } from '../errors/input-error.ts';
import { positionOf, type Vector3 } from '../linalg/vector3.ts';
import { type ImportedMesh, withoutUnusedVertices } from './imported-mesh.ts';
import { triangleAreas } from './measure.ts';
import { listRepairs } from './repair/listing.ts';
import { connectedComponents } from './topology.ts';

export interface Piece {
  readonly index: number;
  readonly vertices: number;
  readonly area: number;
  /** Its lowest vertex as the source counts them, which a grasp may name. */
  readonly firstVertex: number;
  /** Where that vertex is. */
  readonly place: Vector3;
}

export function listPieces({ mesh, sourceVertex }: ImportedMesh): Piece[] {
  const { componentOf } = connectedComponents(mesh);
  const pieces: { -readonly [Key in keyof Piece]: Piece[Key] }[] = [];
  componentOf.forEach((index, vertex) => {
    pieces[index] ??= {
      index,
      vertices: 0,
      area: 0,
      firstVertex: sourceVertex[vertex],
      place: positionOf(mesh.positions, vertex),
    };
    pieces[index].vertices++;
  });
  triangleAreas(mesh).forEach(
    (area, at) => (pieces[componentOf[mesh.triangles[3 * at]]].area += area),
  );
  return pieces;
}

/** The pieces that have none of these vertices of the mesh. */
export function piecesWithout(imported: ImportedMesh, vertices: readonly number[]): Piece[] {
  const { componentOf } = connectedComponents(imported.mesh);
  const reached = new Set(vertices.map((vertex) => componentOf[vertex]));
  return listPieces(imported).filter(({ index }) => !reached.has(index));
}

export function keepPieces(
  imported: ImportedMesh,
  chosen: readonly number[],
  fileName: string,
): ImportedMesh {
  const { positions, triangles } = imported.mesh;
  const { count, componentOf } = connectedComponents(imported.mesh);
  const missing = chosen.find((piece) => piece >= count);
  if (missing !== undefined) {
    throw new InputError(`${fileName}: there is no piece ${missing}; they are 0 to ${count - 1}.`);
  }
  const wanted = new Set(chosen);
  const kept = withoutUnusedVertices({
    positions,
    triangles: triangles.filter((vertex) => wanted.has(componentOf[vertex])),
  });
  const others = listPieces(imported)
    .filter(({ index }) => !wanted.has(index))
    .map(({ firstVertex }) => [imported.meshVertex[firstVertex]]);
  return {
    ...imported,
    mesh: kept.mesh,
    repairs: [...imported.repairs, ...listRepairs(positions, { 'other-pieces': others })],
    sourceVertex: kept.sourceVertex.map((vertex) => imported.sourceVertex[vertex]),
    meshVertex: imported.meshVertex.map((vertex) => kept.meshVertex[vertex] ?? -1),
  };
}
