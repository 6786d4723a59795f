// `FoldRestorer`, in ONNX operators.
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { meshEdges } from '../../mesh/topology.ts';
import { foldMatrix } from '../../runtime/fold-restorer.ts';
import type { FoldSettings } from '../../runtime/model.ts';
import type { HeldCloth } from '../../scene/grasps/grasp-poses.ts';
import { solveLevels } from './solve-levels.ts';
import { sparseProduct, type SparseRow } from './sparse-product.ts';
import { sparseSolve, vertexRows } from './sparse-solve.ts';

/** As in the kernel. It keeps the direction of a collapsed edge defined. */
const LEAST_SQUARED_LENGTH = 1e-20;

/** From points [vertex, batch × 3] to the force of each edge on its first end, [edge, batch × 3]. */
function edgeForces(
  graph: OnnxGraph,
  edges: Uint32Array,
  lengths: Float32Array,
  points: Value,
): Value {
  const count = edges.length / 2;
  const [first, second] = [0, 1].map((end) =>
    graph.gather(
      points,
      0,
      edges.filter((_, at) => at % 2 === end),
    ),
  );
  const [least, most] = [0, 1].map((end) =>
    graph.floats(
      lengths.filter((_, at) => at % 2 === end),
      [count, 1, 1],
    ),
  );
  const vectors = graph.reshape(graph.subtract(first, second), [count, -1, 3]);
  const squared = graph.sum(graph.multiply(vectors, vectors), 2);
  const length = graph.node('Sqrt', [graph.add(squared, graph.floats([LEAST_SQUARED_LENGTH]))]);
  const wanted = graph.node('Min', [graph.node('Max', [length, least]), most]);
  const strain = graph.node('Div', [graph.subtract(wanted, length), length]);
  return graph.reshape(graph.multiply(vectors, strain), [count, -1]);
}

/** `decoded`, the last frame's `correction` and the result are [batch, vertex, 3]. */
export function restoreFolds(
  graph: OnnxGraph,
  cloth: HeldCloth,
  settings: FoldSettings,
  decoded: Value,
  correction: Value,
): Value {
  const { lengths, tie, memory, passes } = settings;
  const { matrix, free } = foldMatrix(cloth, settings);
  const vertices = [...matrix.diagonal.keys()];
  const edges = meshEdges(cloth.mesh);
  const incidence = vertices.map((): SparseRow => []);
  edges.forEach((vertex, at) => incidence[vertex].push([at >> 1, at % 2 === 0 ? 1 : -1]));
  const shares = new Float32Array(vertices.length);
  for (const vertex of free) shares[vertex] = memory;
  const levels = solveLevels(matrix, cloth.mesh.positions, free);
  const asRows = (points: Value): Value =>
    graph.reshape(graph.transpose(points, [1, 0, 2]), [0, -1]);

  const home = asRows(decoded);
  const start = graph.add(
    home,
    graph.multiply(asRows(correction), graph.floats(shares, [vertices.length, 1])),
  );
  const noMove = graph.multiply(graph.slice(home, 0, 0, 1), graph.floats([0]));
  const restored = graph.loop(passes, start, (_, points) => {
    const forces = graph.add(
      sparseProduct(graph, incidence, edgeForces(graph, edges, lengths, points)),
      graph.multiply(graph.subtract(home, points), graph.floats([tie])),
    );
    // The pins have no row of their own, and so take that of no move.
    const known = { value: noMove, count: 1, rowOf: new Map<number, number>() };
    const { value, rowOf } = sparseSolve(graph, levels, vertexRows(forces, vertices), known);
    const moves = graph.gather(
      value,
      0,
      vertices.map((vertex) => rowOf.get(vertex) ?? 0),
    );
    return { next: graph.add(points, moves) };
  });
  return graph.transpose(graph.reshape(restored, [vertices.length, -1, 3]), [1, 0, 2]);
}
