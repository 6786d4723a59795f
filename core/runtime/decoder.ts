import { addToRows } from '../kernels/elementwise.ts';
import { matMul } from '../kernels/matmul.ts';
import type { FeatureSpace } from './feature-space.ts';
import { Mlp } from './mlp.ts';
import type { EmbeddingWeights } from './model.ts';

/** From a fixed number of latent vectors, [row, latent], to positions, [row, vertex, 3]. */
export class Decoder {
  readonly positions: Float32Array;
  private readonly space: FeatureSpace;
  private readonly rows: number;
  private readonly mean: Float32Array;
  private readonly basis: Float32Array;
  private readonly expansion?: Mlp;
  private readonly filters: Float32Array[];
  private readonly coefficients: Float32Array;
  private readonly features: [Float32Array, Float32Array];

  constructor(space: FeatureSpace, weights: EmbeddingWeights, rows: number) {
    const { workspace, featureSize, positionSize } = space;
    this.space = space;
    this.rows = rows;
    this.mean = workspace.copy(Float32Array, weights.mean);
    this.basis = workspace.copy(Float32Array, weights.basis);
    if (weights.expansion.length > 0) this.expansion = new Mlp(workspace, weights.expansion, rows);
    this.filters = weights.convolutions
      .map(({ mixing, decoding }) =>
        space.convolution.pack({ mixing, transposed: true, activation: decoding }),
      )
      .reverse();
    const zeros = (size: number): Float32Array => workspace.zeros(Float32Array, rows * size);
    this.coefficients = zeros(weights.basis.length / featureSize);
    this.features = [zeros(featureSize), zeros(featureSize)];
    this.positions = zeros(positionSize);
  }

  /** Both arrays belong to the workspace. Returns `positions`. */
  decode(latents: Float32Array, anchorings: Float32Array): Float32Array {
    const { space, rows, coefficients } = this;
    const [latent, depth] = [latents.length / rows, coefficients.length / rows];
    if (this.expansion) coefficients.set(this.expansion.apply(latents));
    else coefficients.fill(0);
    for (let row = 0; row < rows; row++) {
      for (let at = 0; at < latent; at++)
        coefficients[row * depth + at] += latents[row * latent + at];
    }
    let [features, spare] = this.features;
    matMul(
      space.workspace,
      coefficients,
      this.basis,
      { rows, depth, columns: space.featureSize },
      features,
    );
    for (const filter of this.filters) {
      space.convolution.apply(filter, features, spare);
      [features, spare] = [spare, features];
    }
    addToRows(space.workspace, features, 1, this.mean, features);
    space.reconstruction.apply(features, anchorings, this.positions);
    return this.positions;
  }
}
