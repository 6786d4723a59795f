import * as tf from '@tensorflow/tfjs';
import { valuesOf } from '../backend/tensors.ts';
import { firstTarget } from '../data/frame-set.ts';
import type { DynamicsNetwork } from '../dynamics/dynamics-network.ts';
import { meanSquaredError } from '../layers/operations.ts';
import { storedHistory } from '../losses/losses.ts';
import { decodePositions, type Learner } from './learner.ts';

const MOST_SPANS = 32;
const SCORED_FRAMES = 100;

/** The mean squared vertex error of rollouts through the validation spans. Infinite if one blows up. */
export function validationError(learner: Learner, network: DynamicsNetwork): number {
  const { data } = learner;
  const spans = data.validation.spans.slice(0, MOST_SPANS);
  const frames = spans.map((span) => ({ sequence: span.sequence, frame: firstTarget(span) }));
  const length = Math.min(...spans.map((span) => span.end - firstTarget(span)));
  const stride = Math.ceil(length / SCORED_FRAMES);
  const errors: number[] = [];
  tf.tidy(() => {
    const step = network.stepper();
    let history = storedHistory(data, network, frames);
    for (let shift = 0; shift < length; shift++) {
      const oneBack = tf.tidy(() => {
        const modes = step(history, data.batch('controls', frames, shift));
        if (shift % stride === 0) {
          const positions = decodePositions(learner, network.toLatents(modes), frames, shift);
          errors.push(
            valuesOf(meanSquaredError(positions, data.batch('positions', frames, shift)))[0],
          );
        }
        return network.feedback(modes);
      });
      history = { twoBack: history.oneBack, oneBack };
    }
  });
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  return Number.isFinite(mean) ? mean : Infinity;
}
