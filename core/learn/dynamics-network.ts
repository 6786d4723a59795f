import * as tf from '@tensorflow/tfjs';
import { Matrix } from 'ml-matrix';
import { Random } from '../linalg/random.ts';
import type { ControlGroup } from '../runtime/grasp-tracker.ts';
import type { DenseLayer, DynamicsWeights } from '../runtime/model.ts';
import { tensorFrom, valuesOf } from './backend/tensors.ts';
import type { Dataset } from './dataset.ts';
import type { Disturbance } from './disturbance.ts';
import {
  LATENT_COORDINATES,
  type LatentCoordinates,
  latentCoordinates,
} from './latent-coordinates.ts';
import type { Learner } from './learner.ts';
import {
  fitLinearDynamics,
  LINEAR_DYNAMICS,
  type LinearDynamics,
  type Transitions,
} from './linear-dynamics.ts';
import {
  applyMlp,
  copyLayer,
  createMlp,
  type DenseTensors,
  scaledMlp,
  scaleMatrix,
} from './mlp.ts';
import type { TrainingSettings } from './settings.ts';
import type { Parameter, RunState } from './state.ts';

const FIT_FRAMES = 20_000;

/** The modes that the network is fed, one frame back and two. */
export interface ModeHistory {
  readonly oneBack: tf.Tensor;
  readonly twoBack: tf.Tensor;
}

/** From a history and a frame's controls to all of that frame's modes. */
export type Stepper = (history: ModeHistory, controls: tf.Tensor) => tf.Tensor;

/**
 * The latent MLP. It works in the modes of latent-coordinates.ts, is fed only the strongest of
 * them, and, unless it is `plain`, corrects a least-squares linear model.
 */
export class DynamicsNetwork {
  readonly parameters: Parameter[];
  private readonly settings: TrainingSettings;
  private readonly latent: number;
  private readonly fedModes: number;
  private readonly coordinates: LatentCoordinates;
  private readonly linear: LinearDynamics;
  private readonly correction?: tf.Variable;
  private readonly layers: DenseTensors[];

  constructor(state: RunState, learner: Learner, hasObstacles: boolean) {
    const { data, settings } = learner;
    const { workspace } = learner.space;
    const isResidual = settings.dynamics === 'residual';
    this.settings = settings;
    this.latent = settings.latent;
    this.fedModes = Math.min(settings.modes, settings.latent);
    this.coordinates = state.group('coordinates', LATENT_COORDINATES, () =>
      latentCoordinates(learner, isResidual),
    );
    for (const sequence of data.sequences.values()) {
      tf.tidy(() => {
        const latents = tensorFrom([sequence.frameCount, this.latent], sequence.latents);
        sequence.modes = valuesOf(this.toModes(latents)).slice();
      });
    }
    const shown: ControlGroup[] = ['arrangement'];
    if (isResidual) shown.push('speed', 'acceleration');
    if (hasObstacles) shown.push('heading', 'position');
    this.linear = state.group('linear', LINEAR_DYNAMICS, () =>
      fitLinearDynamics(workspace, this.transitions(data), shown, isResidual),
    );
    const inputs = this.linear.inputMean.length;
    const sizes = [inputs, ...Array<number>(settings.layers).fill(settings.hidden), this.latent];
    const mlp = createMlp(
      state,
      'dynamics',
      sizes,
      Random.forStream(settings.seed, 2),
      settings.decay,
    );
    this.layers = mlp.layers;
    this.parameters = mlp.parameters;
    if (isResidual) {
      const variable = state.variable(
        'dynamics.correction',
        [inputs, this.latent],
        () => new Float32Array(inputs * this.latent),
      );
      this.correction = variable;
      this.parameters.push({
        name: variable.name,
        variable,
        rateScale: 1,
        weightDecay: settings.decay,
      });
    }
  }

  toModes(latents: tf.Tensor): tf.Tensor {
    const { centre, toModes } = this.coordinates;
    return tf.matMul(
      tf.sub(latents, tensorFrom([this.latent], centre)),
      tensorFrom([this.latent, this.latent], toModes),
    );
  }

  toLatents(modes: tf.Tensor): tf.Tensor {
    const { centre, fromModes } = this.coordinates;
    return tf.add(
      tf.matMul(modes, tensorFrom([this.latent, this.latent], fromModes)),
      tensorFrom([this.latent], centre),
    );
  }

  /** The part of all the modes that is fed back. */
  fed(modes: tf.Tensor): tf.Tensor {
    return this.fedModes === this.latent
      ? modes
      : tf.slice(modes, [0, 0], [modes.shape[0], this.fedModes]);
  }

  /** A history moved off the data, by a share of each mode's usual size and speed. */
  perturbed({ oneBack, twoBack }: ModeHistory, disturbance: Disturbance): ModeHistory {
    const [offset, speed] = [0, this.fedModes].map((first) =>
      disturbance.noise(
        oneBack.shape[0],
        this.linear.inputSize.subarray(first, first + this.fedModes),
        this.settings.noise,
      ),
    );
    return { oneBack: tf.add(oneBack, offset), twoBack: tf.add(twoBack, tf.add(offset, speed)) };
  }

  /** Folds the scales into the weights once, for any number of steps. */
  stepper(disturbance?: Disturbance): Stepper {
    const { jitter } = this.settings;
    const { weights, layers } = this.effectiveWeights();
    const controlMean = this.linear.inputMean.subarray(2 * this.fedModes);
    const mean = tensorFrom([controlMean.length], controlMean);
    return ({ oneBack, twoBack }, controls) => {
      const input = tf.concat([oneBack, tf.sub(oneBack, twoBack), tf.sub(controls, mean)], 1);
      const blurred =
        disturbance && jitter > 0
          ? tf.add(input, disturbance.noise(input.shape[0], this.linear.inputSize, jitter))
          : input;
      return tf.add(tf.matMul(input, weights), applyMlp(layers, blurred, disturbance));
    };
  }

  /** The same network on raw latent vectors, with every change of coordinates folded in. */
  weights(): Pick<DynamicsWeights, 'linear' | 'layers'> {
    const copied: DenseLayer[] = [];
    tf.tidy(() => {
      const { weights, layers } = this.effectiveWeights();
      copied.push(
        ...[
          { weights, bias: tensorFrom([this.latent], new Float32Array(this.latent)) },
          ...layers,
        ].map(copyLayer),
      );
    });
    const [linear, ...layers] = copied;
    const { centre, fromModes } = this.coordinates;
    const input = this.inputLayer();
    layers[0] = chain(input, layers[0]);
    layers.push(
      chain(layers.pop() as DenseLayer, {
        weights: fromModes,
        bias: new Float32Array(this.latent),
      }),
    );
    return { linear: chain(chain(input, linear), { weights: fromModes, bias: centre }), layers };
  }

  private effectiveWeights(): { weights: tf.Tensor; layers: DenseTensors[] } {
    const { inputScale, outputScale } = this.linear;
    const fitted = tensorFrom([inputScale.length, this.latent], this.linear.weights);
    return {
      weights: this.correction
        ? tf.add(fitted, scaleMatrix(this.correction, inputScale, outputScale))
        : fitted,
      layers: scaledMlp(this.layers, inputScale, outputScale),
    };
  }

  /** From (z₁, z₁ − z₂, controls) to what `stepper` feeds its layers. */
  private inputLayer(): DenseLayer {
    const { latent, fedModes } = this;
    const { inputMean } = this.linear;
    const controls = inputMean.length - 2 * fedModes;
    const toFed = Matrix.from1DArray(latent, latent, this.coordinates.toModes).subMatrix(
      0,
      latent - 1,
      0,
      fedModes - 1,
    );
    const weights = Matrix.zeros(2 * latent + controls, inputMean.length)
      .setSubMatrix(toFed, 0, 0)
      .setSubMatrix(toFed, latent, fedModes)
      .setSubMatrix(Matrix.eye(controls), 2 * latent, 2 * fedModes);
    const bias = inputMean.map((mean) => -mean);
    bias.set(Matrix.rowVector(Array.from(this.coordinates.centre)).mmul(toFed).neg().to1DArray());
    return { weights: Float32Array.from(weights.to1DArray()), bias };
  }

  private transitions(data: Dataset): Transitions {
    const frames = data.train.spread(FIT_FRAMES);
    const tensors = tf.tidy(() => {
      const [now, ...before] = [0, -1, -2].map((shift) => data.batch('modes', frames, shift));
      const [oneBack, twoBack] = before.map((modes) => this.fed(modes));
      const joined = tf.concat(
        [oneBack, tf.sub(oneBack, twoBack), data.batch('controls', frames)],
        1,
      );
      return [now, joined];
    });
    const [outputs, inputs] = tensors.map((tensor) => valuesOf(tensor).slice());
    tf.dispose(tensors);
    return { count: frames.length, fedModes: this.fedModes, inputs, outputs };
  }
}

/** One layer that does what two do with no activation between them. */
function chain(first: DenseLayer, second: DenseLayer): DenseLayer {
  const asMatrix = ({ weights, bias }: DenseLayer): Matrix =>
    Matrix.from1DArray(weights.length / bias.length, bias.length, weights);
  const bias = Matrix.rowVector(Array.from(first.bias))
    .mmul(asMatrix(second))
    .addRowVector(Array.from(second.bias));
  return {
    weights: Float32Array.from(asMatrix(first).mmul(asMatrix(second)).to1DArray()),
    bias: Float32Array.from(bias.to1DArray()),
  };
}
