import { positionOf } from '../../linalg/vector3.ts';
import { type ImportedMesh, withoutUnusedVertices } from '../imported-mesh.ts';
import { vertexDistance } from '../measure.ts';
import { listRepairs } from '../repair/listing.ts';
import { connectedComponents, edgeKey, sidesByEdge } from '../topology.ts';
import { vertexCount } from '../triangle-mesh.ts';
import { closeSeams } from './close-seams.ts';
import { joinPairs, meanPositions, type VertexPair, withMergedVertices } from './merge.ts';

/** Of a file's `lines`, those that join two vertices of the cloth which share no edge. Shortest first. */
export function findStitches(
  { mesh, meshVertex }: ImportedMesh,
  lines: readonly VertexPair[],
): VertexPair[] {
  if (lines.length === 0) return [];
  const edges = sidesByEdge(mesh.triangles);
  return lines
    .map(([a, b]): VertexPair => [meshVertex[a], meshVertex[b]])
    .filter(([a, b]) => a >= 0 && b >= 0 && a !== b && !edges.has(edgeKey(a, b)))
    .sort((a, b) => vertexDistance(mesh.positions, ...a) - vertexDistance(mesh.positions, ...b));
}

/**
 * Makes the two ends of each stitch one vertex, unless that would collapse an edge, and reshapes the
 * pieces that were sewn. `strain` is that of the worst of them: see `ClosedSeams`.
 */
export function sew(
  imported: ImportedMesh,
  stitches: readonly VertexPair[],
): { sewn: ImportedMesh; strain: number; crossings: number; creases: number } {
  const { mesh } = imported;
  const edges = sidesByEdge(mesh.triangles);
  const { sets, joined } = joinPairs(vertexCount(mesh), stitches, (a, b) =>
    edges.has(edgeKey(a, b)),
  );
  const positions = meanPositions(mesh.positions, sets);
  const merged = mesh.triangles.map((vertex) => sets.find(vertex));
  const { componentOf } = connectedComponents({ positions, triangles: merged });
  const cornersByPiece = Map.groupBy(merged.keys(), (corner) => componentOf[merged[corner]]);
  let [strain, crossings, creases] = [0, 0, 0];
  for (const piece of new Set(joined.map(([vertex]) => componentOf[sets.find(vertex)]))) {
    const corners = Uint32Array.from(cornersByPiece.get(piece) ?? []);
    const panels = withoutUnusedVertices({
      positions: mesh.positions,
      triangles: corners.map((at) => mesh.triangles[at]),
    });
    const part = withoutUnusedVertices({ positions, triangles: corners.map((at) => merged[at]) });
    const closed = closeSeams({ panels: panels.mesh, sewn: part.mesh });
    part.sourceVertex.forEach((vertex, at) =>
      positions.set(positionOf(closed.positions, at), 3 * vertex),
    );
    strain = Math.max(strain, closed.strain);
    crossings += closed.crossings;
    creases += closed.creases;
  }
  const repairs = listRepairs(positions, {
    stitches: joined.map(([vertex]) => [sets.find(vertex)]),
  });
  return {
    sewn: withMergedVertices(imported, { ...mesh, positions }, sets, repairs),
    strain,
    crossings,
    creases,
  };
}
