import type { Workspace } from '../kernels/workspace.ts';
import { Mlp } from './mlp.ts';
import type { DynamicsWeights } from './model.ts';

/** Steps a fixed number of latent states. Arrays are [row, latent] and [row, controls]. */
export class LatentDynamics {
  readonly latents: Float32Array;
  private readonly previous: Float32Array;
  private readonly rows: number;
  private readonly bounds: Float32Array;
  private readonly input: Float32Array;
  private readonly linear: Mlp;
  private readonly residual: Mlp;

  constructor(workspace: Workspace, weights: DynamicsWeights, rows: number) {
    const latent = weights.linear.bias.length;
    this.rows = rows;
    this.bounds = weights.latentBounds;
    this.latents = workspace.zeros(Float32Array, rows * latent);
    this.previous = new Float32Array(rows * latent);
    this.input = workspace.zeros(Float32Array, (rows * weights.linear.weights.length) / latent);
    this.linear = new Mlp(workspace, [weights.linear], rows);
    this.residual = new Mlp(workspace, weights.layers, rows);
  }

  restart(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>): void {
    this.previous.set(twoBack);
    this.latents.set(oneBack);
  }

  step(controls: Float32Array): void {
    const { latents, previous, input, bounds, rows } = this;
    const latent = latents.length / rows;
    const controlSize = controls.length / rows;
    for (let row = 0, to = 0; row < rows; row++) {
      for (let at = row * latent; at < (row + 1) * latent; at++, to++) {
        input[to] = latents[at];
        input[to + latent] = latents[at] - previous[at];
        previous[at] = latents[at];
      }
      to += latent;
      for (let at = row * controlSize; at < (row + 1) * controlSize; at++)
        input[to++] = controls[at];
    }
    const linear = this.linear.apply(input);
    const residual = this.residual.apply(input);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let part = 0; part < latent; part++, at++) {
        const value = linear[at] + residual[at];
        latents[at] = Math.min(Math.max(value, bounds[part]), bounds[latent + part]);
      }
    }
  }
}
