import { addToRows, silu } from '../kernels/elementwise.ts';
import { matMul } from '../kernels/matmul.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { DenseLayer } from './model.ts';

/** Dense layers with SiLU between them, on a fixed number of rows. */
export class Mlp {
  private readonly workspace: Workspace;
  private readonly rows: number;
  private readonly layers: (DenseLayer & { output: Float32Array })[];

  constructor(workspace: Workspace, layers: readonly DenseLayer[], rows: number) {
    this.workspace = workspace;
    this.rows = rows;
    this.layers = layers.map(({ weights, bias }) => ({
      weights: workspace.copy(Float32Array, weights),
      bias: workspace.copy(Float32Array, bias),
      output: workspace.zeros(Float32Array, rows * bias.length),
    }));
  }

  /** The result is overwritten by the next call. */
  apply(input: Float32Array): Float32Array {
    const { workspace, rows } = this;
    return this.layers.reduce((x, { weights, bias, output }, at) => {
      if (at > 0) silu(workspace, x, x);
      matMul(workspace, x, weights, { rows, depth: x.length / rows, columns: bias.length }, output);
      addToRows(workspace, output, 1, bias, output);
      return output;
    }, input);
  }
}
