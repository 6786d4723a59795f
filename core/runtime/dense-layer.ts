import type { OnnxGraph, Value } from '../formats/writers/onnx.ts';

/** y = x · weights + bias */
export interface DenseLayer {
  /** [inputs, outputs] */
  readonly weights: Float32Array;
  readonly bias: Float32Array;
}

/** The layers with SiLU between them, in ONNX operators. */
export function mlpGraph(graph: OnnxGraph, layers: readonly DenseLayer[], input: Value): Value {
  return layers.reduce((x, { weights, bias }, at) => {
    const activated = at === 0 ? x : graph.multiply(x, graph.node('Sigmoid', [x]));
    const matrix = graph.floats(weights, [weights.length / bias.length, bias.length]);
    return graph.add(graph.matMul(activated, matrix), graph.floats(bias));
  }, input);
}
