import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import type { ResidualMlpWeights } from '../../runtime/dynamics/residual-mlp.ts';
import type { FrameRef, FrameSet } from '../data/frame-set.ts';
import { meanOf, meanSquaredError } from '../layers/operations.ts';
import { TrainingNoise } from '../layers/training-noise.ts';
import type { Learner } from '../training/learner.ts';
import type { Parameter, RunState } from '../training/state.ts';
import { CarriedError, FEWEST_STEPS_TO_CARRY } from './carried-error.ts';
import { LatentMlp, type ModeHistory } from './latent-mlp.ts';
import type { Prediction, TrainableDynamics } from './trainable.ts';

/**
 * Trains the latent MLP by backpropagation through time, on unrolls whose starts have noise
 * injected, as in Sanchez-Gonzalez et al., "Learning to Simulate Complex Physics" (2020).
 */
export class MlpDynamics implements TrainableDynamics {
  readonly parameters: readonly Parameter[];
  private readonly learner: Learner;
  private readonly network: LatentMlp;
  /** One for each member of the ensemble. */
  private readonly carried: CarriedError[];

  constructor(state: RunState, learner: Learner) {
    const { settings } = learner;
    this.learner = learner;
    this.network = new LatentMlp(state, learner);
    this.parameters = this.network.parameters;
    const share = settings['steps.dynamics'] < FEWEST_STEPS_TO_CARRY ? 0 : settings.carry;
    const size = 2 * settings.rollouts * this.network.feedbackModes;
    this.carried = Array.from({ length: settings.ensemble }, (_, member) => {
      const errors = state.array(`drift.${member}`, () => new Float32Array(size));
      return new CarriedError(errors, share);
    });
  }

  unrolledError(from: FrameSet, random: Random, isStep: boolean): tf.Tensor {
    const { network } = this;
    const { settings, data } = this.learner;
    const unroll = Math.min(settings.unroll, from.longestRun);
    const noise = new TrainingNoise(random, from === data.train ? settings.dropout : 0);
    const errors: tf.Tensor[] = [];
    for (let member = 0; member < settings.ensemble; member++) {
      const carried = isStep ? this.carried[member] : undefined;
      const frames = from.sample(random, settings.rollouts, unroll);
      const step = network.stepper(member, noise);
      let history = network.perturbed(this.storedHistory(frames), noise);
      history = carried?.addTo(history) ?? history;
      for (let shift = 0; shift < unroll; shift++) {
        const modes = step(history, data.batch('controls', frames, shift));
        history = { twoBack: history.oneBack, oneBack: network.feedback(modes) };
        errors.push(meanSquaredError(modes, data.batch('modes', frames, shift)));
      }
      carried?.record(history, this.storedHistory(frames, unroll), random);
    }
    return meanOf(errors);
  }

  predict(frames: FrameRef[], earlier?: readonly tf.Tensor[]): Prediction {
    const { network } = this;
    const history = earlier
      ? this.historyOf(earlier.map((latents) => network.toModes(latents)))
      : this.storedHistory(frames);
    const modes = network.stepper()(history, this.learner.data.batch('controls', frames));
    return {
      latents: network.toLatents(modes),
      errorFrom: (target) => meanSquaredError(tf.sub(modes, network.toModes(target))),
    };
  }

  rollOut(
    frames: FrameRef[],
    length: number,
    visit: (shift: number, latents: () => tf.Tensor) => void,
  ): void {
    const { network } = this;
    tf.tidy(() => {
      const step = network.stepper();
      let history = this.storedHistory(frames);
      for (let shift = 0; shift < length; shift++) {
        const oneBack = tf.tidy(() => {
          const modes = step(history, this.learner.data.batch('controls', frames, shift));
          visit(shift, () => network.toLatents(modes));
          return network.feedback(modes);
        });
        history = { twoBack: history.oneBack, oneBack };
      }
    });
  }

  weights(): ResidualMlpWeights {
    return this.network.weights();
  }

  private storedHistory(frames: FrameRef[], ahead: number = 0): ModeHistory {
    const { data } = this.learner;
    return this.historyOf([-2, -1].map((shift) => data.batch('modes', frames, ahead + shift)));
  }

  private historyOf(earlierModes: readonly tf.Tensor[]): ModeHistory {
    const [twoBack, oneBack] = earlierModes.map((modes) => this.network.feedback(modes));
    return { twoBack, oneBack };
  }
}
