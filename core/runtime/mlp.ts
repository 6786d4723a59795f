import { addToRows, silu, siluBackward } from '../kernels/elementwise.ts';
import { matMul } from '../kernels/matmul.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { DenseLayer } from './dense-layer.ts';

/** Dense layers with SiLU between them. Inputs belong to the workspace, and results are the caller's to free. */
export class Mlp {
  private readonly workspace: Workspace;
  private readonly layers: DenseLayer[];

  constructor(workspace: Workspace, layers: readonly DenseLayer[]) {
    this.workspace = workspace;
    this.layers = layers.map(({ weights, bias }) => ({
      weights: workspace.copy(Float32Array, weights),
      bias: workspace.copy(Float32Array, bias),
    }));
  }

  /** From [row, inputs] to [row, outputs], through the first `count` layers. */
  apply(input: Float32Array, count: number = this.layers.length): Float32Array {
    const { workspace } = this;
    let x = input;
    for (let at = 0; at < count; at++) {
      const { weights, bias } = this.layers[at];
      const depth = weights.length / bias.length;
      if (at > 0) silu(workspace, x, x);
      const output = matMul(workspace, x, weights, {
        rows: x.length / depth,
        depth,
        columns: bias.length,
      });
      addToRows(workspace, output, 1, bias, output);
      if (at > 0) workspace.free(x);
      x = output;
    }
    return x;
  }

  /** For one row: the gradient with respect to the input, from that with respect to the output. */
  backward(input: Float32Array, upstream: Float32Array): Float32Array {
    const { workspace } = this;
    return this.layers.reduceRight((gradient, { weights, bias }, at) => {
      const shape = { rows: weights.length / bias.length, depth: bias.length, columns: 1 };
      const earlier = matMul(workspace, weights, gradient, shape);
      if (gradient !== upstream) workspace.free(gradient);
      if (at === 0) return earlier;
      const unactivated = this.apply(input, at);
      siluBackward(workspace, unactivated, earlier, earlier);
      workspace.free(unactivated);
      return earlier;
    }, upstream);
  }
}
