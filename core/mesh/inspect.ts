import type { ImportedMesh, JoinAdvice, Repair } from './imported-mesh.ts';
import { DENSE_VERTICES } from './limits.ts';
import { type BoundingBox, boundingBox, triangleAreas } from './measure.ts';
import { type Piece, listPieces } from './pieces.ts';
import { boundaryLoopCount } from './topology.ts';
import { triangleCount, vertexCount } from './triangle-mesh.ts';

/** Of a mesh after repair, in the units of its positions. */
export interface MeshReport {
  readonly vertices: number;
  readonly triangles: number;
  readonly area: number;
  readonly components: number;
  readonly boundaryLoops: number;
  readonly repairs: readonly Repair[];
  readonly advice: readonly JoinAdvice[];
  readonly bounds: BoundingBox;
  /** The first thousand. */
  readonly pieces: readonly Piece[];
  readonly hasUvs: boolean;
  /** For a dense mesh, a number of vertices to offer to simplify it to. */
  readonly simplifyTo?: number;
}

const MAX_LISTED_PIECES = 1000;

export function inspectMesh(imported: ImportedMesh): MeshReport {
  const { mesh, repairs, advice = [], source } = imported;
  const pieces = listPieces(imported);
  return {
    vertices: vertexCount(mesh),
    triangles: triangleCount(mesh),
    area: triangleAreas(mesh).reduce((sum, area) => sum + area, 0),
    components: pieces.length,
    boundaryLoops: boundaryLoopCount(mesh),
    repairs,
    advice,
    bounds: boundingBox(mesh.positions),
    pieces: pieces.slice(0, MAX_LISTED_PIECES),
    hasUvs: source?.uvs !== undefined,
    simplifyTo: vertexCount(mesh) > DENSE_VERTICES ? DENSE_VERTICES / 2 : undefined,
  };
}
