import type { Workspace } from '../kernels/workspace.ts';
import { Mlp } from './mlp.ts';
import type { DynamicsWeights } from './model.ts';

/** The latest latent vectors and those of the frame before, each [row, latent]. */
export interface LatentState {
  readonly latents: Float32Array;
  readonly previous: Float32Array;
}

export class LatentDynamics {
  private readonly workspace: Workspace;
  private readonly bounds: Float32Array;
  private readonly linear: Mlp;
  private readonly residual: Mlp;

  constructor(workspace: Workspace, weights: DynamicsWeights) {
    this.workspace = workspace;
    this.bounds = weights.latentBounds;
    this.linear = new Mlp(workspace, [weights.linear]);
    this.residual = new Mlp(workspace, weights.layers);
  }

  /** Advances the state in place. The controls are [row, controls]. */
  step({ latents, previous }: LatentState, controls: Float32Array): void {
    const { workspace, bounds } = this;
    const latent = bounds.length / 2;
    const rows = latents.length / latent;
    const controlSize = controls.length / rows;
    const input = workspace.reserve(Float32Array, 2 * latents.length + controls.length);
    for (let row = 0, to = 0; row < rows; row++) {
      for (let at = row * latent; at < (row + 1) * latent; at++, to++) {
        input[to] = latents[at];
        input[to + latent] = latents[at] - previous[at];
      }
      to += latent;
      for (let at = row * controlSize; at < (row + 1) * controlSize; at++)
        input[to++] = controls[at];
    }
    previous.set(latents);
    const linear = this.linear.apply(input);
    const residual = this.residual.apply(input);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let part = 0; part < latent; part++, at++) {
        const value = linear[at] + residual[at];
        const [least, most] = [bounds[part], bounds[latent + part]];
        latents[at] = value > least ? (value < most ? value : most) : least;
      }
    }
    workspace.free(input, linear, residual);
  }
}
