import type { Spokes } from '../kernels/link-table.ts';
import { neighboursOf } from '../linalg/graph.ts';
import { cross, dot, length, positionOf, subtract } from '../linalg/vector3.ts';
import { vertexNeighbours } from '../mesh/topology.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';

// Cotangents go negative on obtuse triangles and huge on slivers. Any positive weights reproduce
// an affine map exactly, so clamping costs nothing but a little isotropy.
const LEAST_WEIGHT = 0.05;
const MOST_WEIGHT = 10;

/** Each link's rest vector, from the neighbour to the vertex, and its positive cotangent weight. */
export interface WeightedEdges extends Spokes {
  readonly weights: Float64Array;
}

export function weightedEdges(mesh: TriangleMesh): WeightedEdges {
  const graph = vertexNeighbours(mesh);
  const weights = new Float64Array(graph.neighbours.length);
  const vectors = new Float64Array(3 * weights.length);
  const edge = (to: number, from: number): ReturnType<typeof subtract> =>
    subtract(positionOf(mesh.positions, to), positionOf(mesh.positions, from));
  mesh.triangles.forEach((apex, at) => {
    const [a, b] = [1, 2].map((turn) => mesh.triangles[at - (at % 3) + ((at + turn) % 3)]);
    const [toA, toB] = [edge(a, apex), edge(b, apex)];
    const halfCotangent = dot(toA, toB) / (2 * length(cross(toA, toB)));
    for (const [vertex, other] of [
      [a, b],
      [b, a],
    ]) {
      const link = graph.starts[vertex] + neighboursOf(graph, vertex).indexOf(other);
      weights[link] += halfCotangent;
      vectors.set(edge(vertex, other), 3 * link);
    }
  });
  const clamp = (weight: number): number => Math.min(Math.max(weight, LEAST_WEIGHT), MOST_WEIGHT);
  return { ...graph, vectors, weights: weights.map(clamp) };
}
