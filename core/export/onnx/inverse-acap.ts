// The inverse ACAP transform of kernels/assembly/inverse-acap.ts, in ONNX operators.
import { weightedEdges } from '../../acap/edge-weights.ts';
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';
import { solveLevels } from './solve-levels.ts';
import { sparseProduct, type SparseRow } from './sparse-product.ts';
import { sparseSolve, vertexRows } from './sparse-solve.ts';
import { rotate, swizzle } from './vectors.ts';

/** Keeps sin θ / θ defined at zero, and is too small to change any other angle. */
const LEAST_SQUARED_ANGLE = 1e-20;

/** From features [vertex, batch, 9] to the columns of R · S, as [vertex × column, batch × 3]. */
function deformationGradients(graph: OnnxGraph, features: Value, vertices: number): Value {
  const log = graph.reshape(swizzle(graph, features, 9, [0, 1, 2]), [vertices, 1, -1, 3]);
  const stretch = graph.add(
    swizzle(graph, features, 9, [3, 6, 7, 6, 4, 8, 7, 8, 5]),
    graph.floats([1, 0, 0, 0, 1, 0, 0, 0, 1]),
  );
  const columns = graph.transpose(graph.reshape(stretch, [vertices, -1, 3, 3]), [0, 2, 1, 3]);
  const squared = graph.sum(graph.multiply(log, log), 3);
  const angle = graph.node('Sqrt', [graph.add(squared, graph.floats([LEAST_SQUARED_ANGLE]))]);
  const sinc = (x: Value): Value => graph.node('Div', [graph.node('Sin', [x]), x]);
  const half = graph.floats([0.5]);
  const halfSinc = sinc(graph.multiply(angle, half));
  const versine = graph.multiply(graph.multiply(halfSinc, halfSinc), half);
  return graph.reshape(rotate(graph, columns, log, sinc(angle), versine), [3 * vertices, -1]);
}

/** From features [vertex, batch, 9] and the pins' targets [pin, batch × 3] to [vertex, batch × 3]. */
export function inverseAcap(
  graph: OnnxGraph,
  mesh: TriangleMesh,
  pins: readonly number[],
  features: Value,
  targets: Value,
): Value {
  const count = vertexCount(mesh);
  const edges = weightedEdges(mesh);
  const { starts, neighbours, vectors, weights } = edges;
  const known = vertexRows(targets, pins);
  const vertices = [...Array(count).keys()];
  const diagonal = new Float64Array(count);
  // Each right-hand side is the divergence of the gradients, plus the pull of nearby pins.
  const rows = vertices.map((vertex) => {
    const row: SparseRow = [0, 1, 2].map((axis) => [3 * vertex + axis, 0]);
    for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
      diagonal[vertex] += weights[link];
      for (let axis = 0; axis < 3; axis++) {
        const spoke = (weights[link] * vectors[3 * link + axis]) / 2;
        row[axis][1] += spoke;
        row.push([3 * neighbours[link] + axis, spoke]);
      }
      const pin = known.rowOf.get(neighbours[link]);
      if (pin !== undefined) row.push([3 * count + pin, weights[link]]);
    }
    return row.filter(([, weight]) => weight !== 0);
  });
  const terms = graph.concat([deformationGradients(graph, features, count), targets], 0);
  const sides = vertexRows(sparseProduct(graph, rows, terms), vertices);
  const laplacian = { graph: edges, diagonal, offDiagonal: weights.map((weight) => -weight) };
  const free = vertices.filter((vertex) => !known.rowOf.has(vertex));
  const levels = solveLevels(laplacian, mesh.positions, free);
  const { value, rowOf } = sparseSolve(graph, levels, sides, known);
  return graph.gather(
    value,
    0,
    vertices.map((vertex) => rowOf.get(vertex) as number),
  );
}
