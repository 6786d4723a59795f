import * as tf from '@tensorflow/tfjs';
import { Matrix } from 'ml-matrix';
import { Random } from '../../linalg/random.ts';
import { type ControlGroup, controlGroups } from '../../runtime/control-tracker.ts';
import type { DenseLayer } from '../../runtime/dense-layer.ts';
import type { ResidualMlpWeights } from '../../runtime/dynamics/residual-mlp.ts';
import { tensorFrom, valuesOf } from '../backend/tensors.ts';
import type { Dataset } from '../data/dataset.ts';
import { chain, layerOf, meanOfMlps } from '../layers/layer-algebra.ts';
import {
  applyMlp,
  copyLayer,
  createMlp,
  type DenseTensors,
  scaledMlp,
  scaleMatrix,
} from '../layers/mlp.ts';
import { meanOf } from '../layers/operations.ts';
import type { TrainingNoise } from '../layers/training-noise.ts';
import type { TrainingSettings } from '../settings.ts';
import type { Learner } from '../training/learner.ts';
import type { Parameter, RunState } from '../training/state.ts';
import {
  LATENT_COORDINATES,
  type LatentCoordinates,
  latentCoordinates,
} from './latent-coordinates.ts';
import {
  fitLinearDynamics,
  LINEAR_DYNAMICS,
  type LinearDynamics,
  type Transitions,
} from './linear-dynamics.ts';

const FIT_FRAMES = 20_000;

/** The modes that the network is fed, one frame back and two. */
export interface ModeHistory {
  readonly oneBack: tf.Tensor;
  readonly twoBack: tf.Tensor;
}

/** From a history and a frame's controls to all of that frame's modes. */
export type Stepper = (history: ModeHistory, controls: tf.Tensor) => tf.Tensor;

interface Member {
  readonly correction?: tf.Variable;
  readonly layers: DenseTensors[];
}

/**
 * The latent MLP. It works in the modes of latent-coordinates.ts, is fed only the strongest of
 * them, and, if it is `residual`, corrects a least-squares linear model. It may be the mean of
 * an ensemble, whose members train on batches of their own.
 */
export class LatentMlp {
  readonly parameters: Parameter[] = [];
  private readonly settings: TrainingSettings;
  private readonly latent: number;
  readonly feedbackModes: number;
  private readonly coordinates: LatentCoordinates;
  private readonly linear: LinearDynamics;
  private readonly members: Member[];

  constructor(state: RunState, learner: Learner) {
    const { data, settings, rig } = learner;
    const { workspace } = learner.space;
    const isResidual = settings.dynamics === 'residual';
    this.settings = settings;
    this.latent = data.row('latents', data.train.starts()[0]).length;
    this.feedbackModes = Math.min(settings.modes, this.latent);
    this.coordinates = state.group('coordinates', LATENT_COORDINATES, () =>
      latentCoordinates(learner, isResidual),
    );
    for (const sequence of data.sequences.values()) {
      tf.tidy(() => {
        const latents = tensorFrom([sequence.frameCount, this.latent], sequence.latents);
        sequence.modes = valuesOf(this.toModes(latents)).slice();
      });
    }
    const hidden: ControlGroup[] = isResidual ? [] : ['speed', 'acceleration'];
    if (rig.obstacles.length === 0) hidden.push('heading', 'position');
    const shown = controlGroups(rig).flatMap(({ name, members }) =>
      hidden.includes(name) ? [] : [members],
    );
    this.linear = state.group('linear', LINEAR_DYNAMICS, () =>
      fitLinearDynamics(workspace, this.transitions(data), shown, {
        kind: settings.dynamics,
        unroll: settings.unroll,
      }),
    );
    this.members = Array.from({ length: settings.ensemble }, (_, at) =>
      this.createMember(state, at),
    );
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
  feedback(modes: tf.Tensor): tf.Tensor {
    return this.feedbackModes === this.latent
      ? modes
      : tf.slice(modes, [0, 0], [modes.shape[0], this.feedbackModes]);
  }

  /** A history moved off the data, by a share of each mode's usual size and speed. */
  perturbed({ oneBack, twoBack }: ModeHistory, noise: TrainingNoise): ModeHistory {
    const [offset, speed] = [0, this.feedbackModes].map((first) =>
      noise.sample(
        oneBack.shape[0],
        this.linear.inputSize.subarray(first, first + this.feedbackModes),
        this.settings.noise,
      ),
    );
    return { oneBack: tf.add(oneBack, offset), twoBack: tf.add(twoBack, tf.add(offset, speed)) };
  }

  /** Folds the scales into the weights once, for any number of steps of all members, or of one. */
  stepper(member?: number, noise?: TrainingNoise): Stepper {
    const members = (member === undefined ? this.members : [this.members[member]]).map((chosen) =>
      this.effectiveWeights(chosen),
    );
    const controlMean = this.linear.inputMean.subarray(2 * this.feedbackModes);
    const mean = tensorFrom([controlMean.length], controlMean);
    return ({ oneBack, twoBack }, controls) => {
      const input = tf.concat([oneBack, tf.sub(oneBack, twoBack), tf.sub(controls, mean)], 1);
      return meanOf(
        members.map(({ weights, layers }) =>
          tf.add(tf.matMul(input, weights), applyMlp(layers, input, noise)),
        ),
      );
    };
  }

  /** The same network on raw latent vectors, with every change of coordinates folded in. */
  weights(): ResidualMlpWeights {
    const noBias = new Float32Array(this.latent);
    const linears: DenseLayer[][] = [];
    const mlps: DenseLayer[][] = [];
    for (const member of this.members) {
      tf.tidy(() => {
        const { weights, layers } = this.effectiveWeights(member);
        linears.push([{ weights: valuesOf(weights).slice(), bias: noBias }]);
        mlps.push(layers.map(copyLayer));
      });
    }
    const [[linear], layers] = [meanOfMlps(linears), meanOfMlps(mlps)];
    const { centre, fromModes } = this.coordinates;
    const input = this.inputLayer();
    layers[0] = chain(input, layers[0]);
    layers.push(chain(layers.pop() as DenseLayer, { weights: fromModes, bias: noBias }));
    return {
      kind: 'mlp',
      linear: chain(chain(input, linear), { weights: fromModes, bias: centre }),
      layers,
    };
  }

  private createMember(state: RunState, index: number): Member {
    const { layers, hidden, seed, decay, dynamics } = this.settings;
    const inputs = this.linear.inputMean.length;
    const sizes = [inputs, ...Array<number>(layers).fill(hidden), this.latent];
    const mlp = createMlp(
      state,
      `dynamics.${index}`,
      sizes,
      Random.forStream(seed, 2, index),
      decay,
    );
    this.parameters.push(...mlp.parameters);
    if (dynamics !== 'residual') return mlp;
    const name = `dynamics.${index}.correction`;
    const variable = state.variable(
      name,
      [inputs, this.latent],
      () => new Float32Array(inputs * this.latent),
    );
    this.parameters.push({ name, variable, rateScale: 1, weightDecay: decay });
    return { layers: mlp.layers, correction: variable };
  }

  private effectiveWeights({ correction, layers }: Member): {
    weights: tf.Tensor;
    layers: DenseTensors[];
  } {
    const { inputScale, outputScale } = this.linear;
    const fitted = tensorFrom([inputScale.length, this.latent], this.linear.weights);
    return {
      weights: correction
        ? tf.add(fitted, scaleMatrix(correction, inputScale, outputScale))
        : fitted,
      layers: scaledMlp(layers, inputScale, outputScale),
    };
  }

  /** From (z₁, z₁ − z₂, controls) to what `stepper` feeds its layers. */
  private inputLayer(): DenseLayer {
    const { latent, feedbackModes } = this;
    const { inputMean } = this.linear;
    const controls = inputMean.length - 2 * feedbackModes;
    const toFeedback = Matrix.from1DArray(latent, latent, this.coordinates.toModes).subMatrix(
      0,
      latent - 1,
      0,
      feedbackModes - 1,
    );
    const weights = Matrix.zeros(2 * latent + controls, inputMean.length)
      .setSubMatrix(toFeedback, 0, 0)
      .setSubMatrix(toFeedback, latent, feedbackModes)
      .setSubMatrix(Matrix.eye(controls), 2 * latent, 2 * feedbackModes);
    const bias = inputMean.map((mean) => -mean);
    bias.set(
      Matrix.rowVector(Array.from(this.coordinates.centre)).mmul(toFeedback).neg().to1DArray(),
    );
    return layerOf(weights, bias);
  }

  private transitions(data: Dataset): Transitions {
    const frames = data.train.spread(FIT_FRAMES);
    const tensors = tf.tidy(() => {
      const [now, ...before] = [0, -1, -2].map((shift) => data.batch('modes', frames, shift));
      const [oneBack, twoBack] = before.map((modes) => this.feedback(modes));
      const joined = tf.concat(
        [oneBack, tf.sub(oneBack, twoBack), data.batch('controls', frames)],
        1,
      );
      return [now, joined];
    });
    const [outputs, inputs] = tensors.map((tensor) => valuesOf(tensor).slice());
    tf.dispose(tensors);
    return { count: frames.length, feedbackModes: this.feedbackModes, inputs, outputs };
  }
}
