import * as tf from '@tensorflow/tfjs';
import { addToRows } from '../../kernels/elementwise.ts';
import { CHANNELS } from '../../kernels/graph-convolution.ts';
import { principalDirections, type SampleBatches } from '../../linalg/pca.ts';
import { Random } from '../../linalg/random.ts';
import type { FeatureSpace } from '../../runtime/feature-space.ts';
import type { EmbeddingWeights } from '../../runtime/model.ts';
import { valuesOf } from '../backend/tensors.ts';
import type { Dataset } from '../data/dataset.ts';
import { applyMlp, copyLayer, createMlp, type DenseTensors, scaledMlp } from '../layers/mlp.ts';
import { convolve } from '../layers/operations.ts';
import type { TrainingSettings } from '../settings.ts';
import type { Parameter, RunState } from '../training/state.ts';

const PCA_FRAMES = 3000;
const PCA_BATCH = 256;
/** Learning rates, as multiples of the stage's. */
const BASIS_RATE = 5;
const EXPANSION_RATE = 2;
const EXPANSION_HIDDEN = 128;

interface Convolution {
  readonly mixing: tf.Variable;
  readonly encoding: tf.Variable;
  readonly decoding: tf.Variable;
}

/**
 * The autoencoder of Tan et al.: graph convolutions and a dense layer, mirrored with tied weights.
 * It starts as exactly PCA, with identity convolutions whose leaky ReLUs have a learned slope of 1.
 */
export class Autoencoder {
  readonly parameters: Parameter[] = [];
  private readonly space: FeatureSpace;
  private readonly latent: number;
  private readonly mean: tf.Variable;
  private readonly basis: tf.Variable;
  private readonly convolutions: Convolution[];
  private readonly expansion: DenseTensors[] = [];
  /** The deviation of each PCA coefficient, which scales the expansion's inputs and outputs. */
  private readonly deviations: Float32Array = new Float32Array(0);

  constructor(state: RunState, space: FeatureSpace, data: Dataset, settings: TrainingSettings) {
    const { featureSize } = space;
    const { latent, seed } = settings;
    const width = latent + settings.expansion;
    this.space = space;
    this.latent = latent;
    const trainable = (
      name: string,
      shape: number[],
      rateScale: number,
      make: () => Float32Array,
    ): tf.Variable => {
      const variable = state.variable(name, shape, make);
      this.parameters.push({ name, variable, rateScale, weightDecay: 0 });
      return variable;
    };
    this.mean = state.variable('mean', [featureSize], () =>
      data.mean('features', data.train.starts()),
    );
    // The entries of a unit row shrink as the mesh grows, and so must Adam's steps.
    this.basis = trainable('basis', [width, featureSize], BASIS_RATE / Math.sqrt(featureSize), () =>
      principalDirections(
        space.workspace,
        this.centredBatches(data),
        featureSize,
        width,
        Random.forStream(seed, 0),
      ),
    );
    const layers = settings.features === 'acap' ? settings.convolutions : 0;
    this.convolutions = Array.from({ length: layers }, (_, at) => {
      const activation = (side: string): tf.Variable =>
        trainable(
          `convolution.${at}.${side}`,
          [2, CHANNELS],
          1,
          () => new Float32Array(2 * CHANNELS),
        );
      const mixing = trainable(
        `convolution.${at}.mixing`,
        [2, CHANNELS, CHANNELS],
        1,
        identityMixing,
      );
      return { mixing, encoding: activation('encoding'), decoding: activation('decoding') };
    });
    if (width > latent) {
      this.deviations = state.array('deviations', () => this.coefficientDeviations(data));
      const mlp = createMlp(
        state,
        'expansion',
        [latent, EXPANSION_HIDDEN, width],
        Random.forStream(seed, 1),
        0,
      );
      this.expansion = mlp.layers;
      this.parameters.push(
        ...mlp.parameters.map((parameter) => ({
          ...parameter,
          rateScale: EXPANSION_RATE,
        })),
      );
    }
  }

  encode(features: tf.Tensor): tf.Tensor {
    const coefficients = this.coefficients(features);
    const isWider = this.expansion.length > 0;
    return isWider
      ? tf.slice(coefficients, [0, 0], [features.shape[0], this.latent])
      : coefficients;
  }

  decode(latents: tf.Tensor): tf.Tensor {
    let coefficients = latents;
    if (this.expansion.length > 0) {
      const padded = tf.pad(latents, [
        [0, 0],
        [0, this.basis.shape[0] - this.latent],
      ]);
      coefficients = tf.add(padded, applyMlp(this.scaledExpansion(), latents));
    }
    const centred = this.convolutions.reduceRight<tf.Tensor>(
      (x, { mixing, decoding }) =>
        convolve(this.space.convolution, x, { mixing, activation: decoding, transposed: true }),
      tf.matMul(coefficients, this.basis),
    );
    return tf.add(centred, this.mean);
  }

  weights(): EmbeddingWeights {
    const copy = (tensor: tf.Tensor): Float32Array => valuesOf(tensor).slice();
    const expansion: EmbeddingWeights['expansion'][number][] = [];
    if (this.expansion.length > 0)
      tf.tidy(() => void expansion.push(...this.scaledExpansion().map(copyLayer)));
    return {
      mean: copy(this.mean),
      basis: copy(this.basis),
      convolutions: this.convolutions.map(({ mixing, encoding, decoding }) => ({
        mixing: copy(mixing),
        encoding: copy(encoding),
        decoding: copy(decoding),
      })),
      expansion,
    };
  }

  private coefficients(features: tf.Tensor): tf.Tensor {
    const filtered = this.convolutions.reduce(
      (x, { mixing, encoding }) =>
        convolve(this.space.convolution, x, { mixing, activation: encoding, transposed: false }),
      tf.sub(features, this.mean),
    );
    return tf.matMul(filtered, this.basis, false, true);
  }

  private scaledExpansion(): DenseTensors[] {
    const { deviations, latent } = this;
    const inputs = deviations
      .subarray(0, latent)
      .map((deviation) => 1 / Math.sqrt(deviation * deviations[0]) || 0);
    // Even the strongest modes need no larger a correction than the first one that z leaves out.
    return scaledMlp(
      this.expansion,
      inputs,
      deviations.map((deviation) => Math.min(deviation, deviations[latent])),
    );
  }

  private coefficientDeviations(data: Dataset): Float32Array {
    const frames = data.train.spread(PCA_BATCH);
    const [width] = this.basis.shape;
    const squares = new Float32Array(width);
    tf.tidy(() => {
      valuesOf(this.coefficients(data.batch('features', frames))).forEach((value, at) => {
        squares[at % width] += value ** 2 / frames.length;
      });
    });
    return squares.map((square) => Math.sqrt(square + 1e-12));
  }

  private centredBatches(data: Dataset): SampleBatches {
    const { workspace, featureSize } = this.space;
    const frames = data.train.spread(PCA_FRAMES);
    return (visit) => {
      for (let at = 0; at < frames.length; at += PCA_BATCH) {
        const part = frames.slice(at, at + PCA_BATCH);
        const batch = data.rows(
          'features',
          part,
          0,
          workspace.reserve(Float32Array, part.length * featureSize),
        );
        addToRows(workspace, batch, -1, valuesOf(this.mean), batch);
        visit(batch);
        workspace.free(batch);
      }
    };
  }
}

function identityMixing(): Float32Array {
  const mixing = new Float32Array(2 * CHANNELS * CHANNELS);
  for (let channel = 0; channel < CHANNELS; channel++) mixing[channel * (CHANNELS + 1)] = 1;
  return mixing;
}
