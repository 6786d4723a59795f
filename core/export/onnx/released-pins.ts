// Pins that come and go, in ONNX operators. The runtime factors the Poisson problem again for each
// set of closed grasps. A graph has one factor, with only the anchor pinned, and adds the other pins
// as Lagrange multipliers: the capacitance matrix method of Buzbee et al. (1971).
import { poissonSystem } from '../../acap/poisson.ts';
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';
import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';

/** [pin][vertex]: how far a unit pull at each pin moves every vertex, while the anchor stays. */
function responses(mesh: TriangleMesh, anchor: number, pins: readonly number[]): Float64Array[] {
  const { solveRows } = poissonSystem(mesh, [anchor]);
  return pins.map((pin) => {
    const values = new Float64Array(vertexCount(mesh));
    values[pin] = 1;
    for (const { vertex, pivot, known, coefficients } of solveRows) {
      let rest = values[vertex];
      for (let at = 0; at < known.length; at++) rest -= coefficients[at] * values[known[at]];
      values[vertex] = rest / pivot;
    }
    return values;
  });
}

/** Gauss–Jordan elimination of positive definite matrices [batch, size, size], which need no pivoting. */
function solve(graph: OnnxGraph, matrices: Value, sides: Value, size: number): Value {
  let system = graph.concat([matrices, sides], 2);
  for (let at = 0; at < size; at++) {
    const row = graph.slice(system, 1, at, at + 1);
    const scaled = graph.node('Div', [row, graph.slice(row, 2, at, at + 1)]);
    const unit = graph.floats(new Float32Array(size).with(at, 1), [size, 1]);
    const column = graph.subtract(graph.slice(system, 2, at, at + 1), unit);
    system = graph.subtract(system, graph.multiply(column, scaled));
  }
  return graph.slice(system, 2, size, size + 3);
}

/**
 * What to add to a shape [batch, vertex, 3] that only the anchor pins, so that it closes the `gaps`
 * [batch, pin, 3] of those pins whose `held` [batch, pin, 1] is 1.
 */
export function pullOfPins(
  graph: OnnxGraph,
  { mesh, anchor, pins }: { mesh: TriangleMesh; anchor: number; pins: readonly number[] },
  gaps: Value,
  held: Value,
): Value {
  const size = pins.length;
  const columns = responses(mesh, anchor, pins);
  const matrixOf = (vertices: readonly number[]): Value =>
    graph.floats(
      vertices.flatMap((vertex) => columns.map((column) => column[vertex])),
      [vertices.length, size],
    );
  const identity = graph.floats(
    pins.flatMap((row) => pins.map((column) => Number(row === column))),
    [size, size],
  );
  // A pin that is not held gets a row of the identity and no gap, so it does not pull.
  const bothHeld = graph.multiply(held, graph.transpose(held, [0, 2, 1]));
  const capacitance = graph.add(
    graph.multiply(bothHeld, matrixOf(pins)),
    graph.multiply(graph.subtract(graph.floats([1]), held), identity),
  );
  const pulls = solve(graph, capacitance, graph.multiply(gaps, held), size);
  return graph.matMul(matrixOf([...Array(vertexCount(mesh)).keys()]), pulls);
}
