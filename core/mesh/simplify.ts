import type { ImportedMesh } from './imported-mesh.ts';
import { listRepairs } from './repair/listing.ts';
import { repairMesh } from './repair.ts';
import { vertexNeighbours } from './topology.ts';
import { type TriangleMesh, triangleCount, vertexCount } from './triangle-mesh.ts';

/** About this many triangles, on some of the mesh's own vertices. */
export type Decimator = (mesh: TriangleMesh, triangles: number) => Uint32Array;

/** For each vertex, the index in `kept` of the one fewest edges away, or −1 on a piece with none. */
export function nearestKeptVertices(mesh: TriangleMesh, kept: Uint32Array): Int32Array {
  const nearest = new Int32Array(vertexCount(mesh)).fill(-1);
  kept.forEach((vertex, at) => (nearest[vertex] = at));
  const { starts, neighbours } = vertexNeighbours(mesh);
  const queue = [...kept];
  for (const vertex of queue) {
    for (const next of neighbours.subarray(starts[vertex], starts[vertex + 1])) {
      if (nearest[next] >= 0) continue;
      nearest[next] = nearest[vertex];
      queue.push(next);
    }
  }
  return nearest;
}

/** A vertex that goes maps to the one that stays fewest edges away, so grasps keep their places. */
export function simplifyMesh(
  dense: ImportedMesh,
  vertices: number,
  decimate: Decimator,
): ImportedMesh {
  const { mesh } = dense;
  if (vertexCount(mesh) <= vertices) return dense;
  const triangles = decimate(
    mesh,
    Math.floor((triangleCount(mesh) * vertices) / vertexCount(mesh)),
  );
  const coarse = repairMesh({ positions: mesh.positions, triangles });

  const nearest = nearestKeptVertices(mesh, coarse.sourceVertex);
  const gone = [...nearest.keys()]
    .filter((vertex) => coarse.sourceVertex[nearest[vertex]] !== vertex)
    .map((vertex) => [vertex]);
  return {
    mesh: coarse.mesh,
    advice: dense.advice,
    repairs: [...dense.repairs, ...listRepairs(mesh.positions, { simplified: gone })],
    sourceVertex: coarse.sourceVertex.map((vertex) => dense.sourceVertex[vertex]),
    meshVertex: dense.meshVertex.map((vertex) => nearest[vertex] ?? -1),
  };
}
