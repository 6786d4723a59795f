import { addToRows } from '../kernels/elementwise.ts';
import type { ConvolutionWeights } from '../kernels/graph-convolution.ts';
import { matMul } from '../kernels/matmul.ts';
import type { Reconstruction } from '../kernels/placement.ts';
import { QuantisedMatrix } from '../kernels/quantised-matrix.ts';
import type { FeatureSpace } from './feature-space.ts';
import { Mlp } from './mlp.ts';
import type { EmbeddingWeights } from './model.ts';

/** How the decoder's one large matrix is held. */
export type Precision = 'int8' | 'float32';

/** Enough rows to share each pass over the matrix, and few enough to stay in the cache. */
const ROWS_AT_ONCE: Record<Precision, number> = { int8: 4, float32: 32 };
/** Of a few vertices, as many rows as make so many numbers. */
const NUMBERS_AT_ONCE = 2 ** 14;

/** From latent vectors to vertex positions. */
export class Decoder {
  private readonly space: FeatureSpace;
  private readonly width: number;
  private readonly rowsAtOnce: number;
  private readonly mean: Float32Array;
  private readonly basis: Float32Array | QuantisedMatrix;
  private readonly expansion?: Mlp;
  private readonly convolutions: { weights: ConvolutionWeights; filter: Float32Array }[];

  constructor(space: FeatureSpace, embedding: EmbeddingWeights, precision: Precision) {
    const { workspace, featureSize } = space;
    this.space = space;
    this.width = embedding.basis.length / featureSize;
    this.rowsAtOnce = Math.max(
      ROWS_AT_ONCE[precision],
      precision === 'float32' ? Math.floor(NUMBERS_AT_ONCE / featureSize) : 0,
    );
    this.mean = workspace.copy(Float32Array, embedding.mean);
    this.basis =
      precision === 'int8'
        ? new QuantisedMatrix(workspace, embedding.basis, featureSize)
        : workspace.copy(Float32Array, embedding.basis);
    if (embedding.expansion.length > 0) this.expansion = new Mlp(workspace, embedding.expansion);
    this.convolutions = embedding.convolutions.toReversed().map(({ mixing, decoding }) => {
      const weights = { mixing, transposed: true, activation: decoding };
      return { weights, filter: space.convolution.pack(weights) };
    });
  }

  /** From [row, latent] and each row's boundary condition to [row, vertex, 3]. Any arrays will do. */
  decode(
    latents: Float32Array,
    boundaryConditions: Float32Array,
    positions: Float32Array,
    reconstruction: Reconstruction = this.space.reconstruction,
  ): void {
    const { workspace, positionSize } = this.space;
    const rows = positions.length / positionSize;
    for (let first = 0; first < rows; first += this.rowsAtOnce) {
      const count = Math.min(this.rowsAtOnce, rows - first);
      const part = (values: Float32Array): Float32Array =>
        workspace.copy(
          Float32Array,
          values.subarray((first * values.length) / rows, ((first + count) * values.length) / rows),
        );
      const [z, conditions] = [part(latents), part(boundaryConditions)];
      const layers = this.layerOutputs(z, count);
      const features = layers[layers.length - 1];
      const placed = workspace.reserve(Float32Array, count * positionSize);
      addToRows(workspace, features, 1, this.mean, features);
      reconstruction.apply(features, conditions, placed);
      positions.set(placed, first * positionSize);
      workspace.free(z, conditions, placed, ...layers);
    }
  }

  /** For one latent vector, at float32: takes a gradient with respect to its positions back to it. */
  backward(
    latent: Float32Array,
    boundaryCondition: Float32Array,
    upstream: ArrayLike<number>,
  ): Float32Array {
    const { workspace, reconstruction, convolution, featureSize } = this.space;
    if (this.basis instanceof QuantisedMatrix)
      throw new TypeError('Gradients need float32 weights.');
    const [z, conditions, byPosition] = [latent, boundaryCondition, upstream].map((values) =>
      workspace.copy(Float32Array, values),
    );
    const layers = this.layerOutputs(z, 1);
    let [gradient, spare] = [0, 1].map(() => workspace.reserve(Float32Array, featureSize));
    addToRows(workspace, layers[layers.length - 1], 1, this.mean, spare);
    reconstruction.backward(spare, conditions, byPosition, gradient);
    for (let at = this.convolutions.length - 1; at >= 0; at--) {
      const pass = { input: layers[at], output: layers[at + 1], upstream: gradient };
      convolution.backward(this.convolutions[at].weights, pass, { input: spare });
      [gradient, spare] = [spare, gradient];
    }
    const byCoefficient = matMul(workspace, this.basis, gradient, {
      rows: this.width,
      depth: featureSize,
      columns: 1,
    });
    const byExpansion =
      this.expansion?.backward(z, byCoefficient) ?? workspace.zeros(Float32Array, z.length);
    const result = latent.map((_, at) => byCoefficient[at] + byExpansion[at]);
    workspace.free(
      z,
      conditions,
      byPosition,
      gradient,
      spare,
      byCoefficient,
      byExpansion,
      ...layers,
    );
    return result;
  }

  /** The dense layer's output, then each convolution's. The last is the features, less their mean. */
  private layerOutputs(latents: Float32Array, rows: number): Float32Array[] {
    const { workspace, convolution, featureSize: columns } = this.space;
    const { basis, width } = this;
    const latent = latents.length / rows;
    const isPlain = !this.expansion && width === latent;
    const coefficients = isPlain
      ? latents
      : (this.expansion?.apply(latents) ?? workspace.zeros(Float32Array, rows * width));
    for (let row = 0; !isPlain && row < rows; row++) {
      for (let at = 0; at < latent; at++)
        coefficients[row * width + at] += latents[row * latent + at];
    }
    const outputs = [workspace.reserve(Float32Array, rows * columns)];
    if (basis instanceof QuantisedMatrix) basis.multiply(coefficients, outputs[0]);
    else matMul(workspace, coefficients, basis, { rows, depth: width, columns }, outputs[0]);
    if (!isPlain) workspace.free(coefficients);
    this.convolutions.forEach(({ filter }, at) => {
      outputs.push(workspace.reserve(Float32Array, rows * columns));
      convolution.apply(filter, outputs[at], outputs[at + 1]);
    });
    return outputs;
  }
}
