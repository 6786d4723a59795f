import { along, positionOf, subtract } from '../linalg/vector3.ts';
import { edgeKey, meshEdges, nextCorner } from './topology.ts';
import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

/**
 * Cuts each triangle t into the triangles 4t to 4t + 3 at its edges' midpoints. The old vertices keep
 * their numbers, and the new ones follow in the order of `meshEdges`.
 */
export function subdivide(mesh: TriangleMesh): TriangleMesh {
  const { triangles } = mesh;
  const edges = meshEdges(mesh);
  const positions = new Float64Array(mesh.positions.length + (3 * edges.length) / 2);
  const midpoints = new Map<number, number>();
  positions.set(mesh.positions);
  for (let at = 0; at < edges.length; at += 2) {
    const [from, to] = [at, at + 1].map((end) => positionOf(mesh.positions, edges[end]));
    const vertex = vertexCount(mesh) + at / 2;
    positions.set(along(from, subtract(to, from), 0.5), 3 * vertex);
    midpoints.set(edgeKey(edges[at], edges[at + 1]), vertex);
  }
  const finer = new Uint32Array(4 * triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = triangles.subarray(first, first + 3);
    const [ab, bc, ca] = [first, first + 1, first + 2].map(
      (side) => midpoints.get(edgeKey(triangles[side], triangles[nextCorner(side)])) as number,
    );
    finer.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * first);
  }
  return { positions, triangles: finer };
}
