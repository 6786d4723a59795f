import type { DeformationFit } from '../kernels/deformation.ts';
import { cross, dot, length, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import { weightedEdges } from './edge-weights.ts';

/**
 * Solves, once, the least-squares fit of each vertex's deformation gradient to its one-ring
 * (Tan et al., eq. 1). A flat ring leaves one direction open, so the vertex normal, scaled to the
 * local edge length, joins the fit as one more pair.
 */
export function deformationFit(mesh: TriangleMesh): DeformationFit {
  const { starts, neighbours, vectors, weights } = weightedEdges(mesh);
  const normals = areaWeightedNormals(mesh);
  const spokeVectors = new Float64Array(vectors.length);
  const normalWeights = new Float64Array(normals.length);
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    const pairs = Array.from(
      weights.subarray(starts[vertex], starts[vertex + 1]),
      (weight, at) => ({
        weight,
        vector: positionOf(vectors, starts[vertex] + at),
      }),
    );
    const spread = pairs.reduce((sum, { weight, vector }) => sum + weight * dot(vector, vector), 0);
    const normal = positionOf(normals, vertex);
    const size = length(normal) || 1;
    pairs.push({ weight: spread / 2, vector: normal.map((part) => part / size) as Vector3 });

    // The ridge matters only where folded-over triangles cancel the normal.
    const moments = [0, 1, 2].map(
      (row) => [0, 1, 2].map((column) => (row === column ? 1e-12 * spread : 0)) as Vector3,
    );
    for (const { weight, vector } of pairs) {
      moments.forEach((row, i) =>
        vector.forEach((part, j) => (row[j] += weight * vector[i] * part)),
      );
    }
    const cofactors = [0, 1, 2].map((row) => cross(moments[(row + 1) % 3], moments[(row + 2) % 3]));
    const determinant = dot(moments[0], cofactors[0]);
    const solved = pairs.flatMap(({ weight, vector }) =>
      cofactors.map((row) => (weight * dot(row, vector)) / determinant),
    );
    spokeVectors.set(solved.slice(0, -3), 3 * starts[vertex]);
    normalWeights.set(solved.slice(-3), 3 * vertex);
  }
  const spokes = { starts, neighbours, vectors: spokeVectors };
  return { triangles: mesh.triangles, spokes, normalWeights };
}

function areaWeightedNormals({ positions, triangles }: TriangleMesh): Float64Array {
  const normals = new Float64Array(positions.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = Array.from(triangles.subarray(at, at + 3));
    const [a, b, c] = corners.map((vertex) => positionOf(positions, vertex));
    const normal = cross(subtract(b, a), subtract(c, a));
    for (const vertex of corners)
      normal.forEach((part, axis) => (normals[3 * vertex + axis] += part));
  }
  return normals;
}
