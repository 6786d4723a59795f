// Three-vectors along a tensor's last axis.
import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';

/** As a matrix product, which runtimes do much faster than a gather of single numbers. */
export function swizzle(graph: OnnxGraph, x: Value, size: number, picks: readonly number[]): Value {
  const matrix = Array.from({ length: size }, (_, from) =>
    picks.map((pick) => Number(pick === from)),
  );
  return graph.times(x, matrix);
}

export function cross(graph: OnnxGraph, a: Value, b: Value): Value {
  const rolled = (x: Value): Value => swizzle(graph, x, 3, [1, 2, 0]);
  return rolled(graph.subtract(graph.multiply(a, rolled(b)), graph.multiply(rolled(a), b)));
}

/** v + first · (axis × v) + second · axis × (axis × v): the form of any rotation. */
export function rotate(
  graph: OnnxGraph,
  v: Value,
  axis: Value,
  first: Value,
  second: Value,
): Value {
  const once = cross(graph, axis, v);
  const twice = cross(graph, axis, once);
  return graph.add(v, graph.add(graph.multiply(first, once), graph.multiply(second, twice)));
}
