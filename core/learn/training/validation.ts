import { valuesOf } from '../backend/tensors.ts';
import { firstTarget } from '../data/frame-set.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import { meanSquaredError } from '../layers/operations.ts';
import { decodePositions, type Learner } from './learner.ts';

const MOST_SPANS = 32;
const SCORED_FRAMES = 100;

/** The mean squared vertex error of rollouts through the validation spans. Infinite if one blows up. */
export function validationError(learner: Learner, dynamics: TrainableDynamics): number {
  const { data } = learner;
  const spans = data.validation.spans.slice(0, MOST_SPANS);
  const frames = spans.map((span) => ({ sequence: span.sequence, frame: firstTarget(span) }));
  const length = Math.min(...spans.map((span) => span.end - firstTarget(span)));
  const stride = Math.ceil(length / SCORED_FRAMES);
  const errors: number[] = [];
  dynamics.rollOut(frames, length, (shift, latents) => {
    if (shift % stride !== 0) return;
    const positions = decodePositions(learner, latents(), frames, shift);
    errors.push(valuesOf(meanSquaredError(positions, data.batch('positions', frames, shift)))[0]);
  });
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  return Number.isFinite(mean) ? mean : Infinity;
}
