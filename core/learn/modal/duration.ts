// Free of Node, so that the window can say how long a run will take.
import type { TrainingSettings } from '../settings.ts';
import { wantedFrames } from './extra/budget.ts';

/** About the processor time that one frame of one rollout takes for each weight, on a recent desktop core. */
const SECONDS_PER_WEIGHT = 2.5e-10;
const USUAL_CONTROLS = 24;
/** For the job's start, the modes and the finished model. */
const OVERHEAD_SECONDS = 10;

/** About the processor time of one training step. */
export function secondsPerStep(settings: TrainingSettings): number {
  const { latent, hidden, layers, rollouts, unroll } = settings;
  const weights = hidden * (3 * latent + USUAL_CONTROLS + (layers - 1) * hidden);
  return SECONDS_PER_WEIGHT * weights * rollouts * unroll;
}

export interface Workload {
  readonly trainingFrames: number;
  /** The processor time of one reference frame. Zero where no extra frames can be made. */
  readonly secondsPerFrame: number;
  readonly threads: number;
}

/** About how long the modal method takes if it spends all its budget, in seconds. */
export function modalSeconds(settings: TrainingSettings, workload: Workload): number {
  const { trainingFrames, secondsPerFrame, threads } = workload;
  const wanted = wantedFrames(settings, trainingFrames) * secondsPerFrame;
  const simulating = Math.min(wanted, 60 * settings['data.minutes']) / threads;
  // A step is shared out in blocks of 16 rollouts.
  const stepping = secondsPerStep(settings) / Math.min(threads, Math.ceil(settings.rollouts / 16));
  return OVERHEAD_SECONDS + simulating + settings['steps.dynamics'] * stepping;
}
