// Scores of whole rollouts, kept frame by frame so that any two can be compared on the same frames.
import type { DeformationGauge } from './deformation-gauge.ts';
import { type Frames, rmsMillimetres } from './rms.ts';

/** The opening fall of a sheet has died away by then. */
export const SETTLING_SECONDS = 5;

/** The first frame after settling: 5 s in, or half way through a sequence of under 10 s. */
export function firstSettledFrame(frameCount: number, frameRate: number): number {
  return Math.min(Math.round(SETTLING_SECONDS * frameRate), Math.floor(frameCount / 2));
}

/** The mean squared error per coordinate in m², the mean vertex distance in m, and the deformation. */
export type FrameScore = readonly [
  squaredError: number,
  distance: number,
  strain: number,
  hingeAngle: number,
];
export const FRAME_SCORE_SIZE = 4;

/** Without a gauge the deformation, which is most of the cost, is left out as NaN. */
export function scoreFrame(shape: Frames, reference: Frames, gauge?: DeformationGauge): FrameScore {
  let squares = 0;
  let distances = 0;
  for (let at = 0; at < shape.length; at += 3) {
    const x = shape[at] - reference[at];
    const y = shape[at + 1] - reference[at + 1];
    const z = shape[at + 2] - reference[at + 2];
    squares += x * x + y * y + z * z;
    distances += Math.sqrt(x * x + y * y + z * z);
  }
  return [
    squares / shape.length,
    (3 * distances) / shape.length,
    gauge?.strain(shape) ?? NaN,
    gauge?.hingeAngle(shape) ?? NaN,
  ];
}

/** One rollout's scores from frame 0 on. */
export interface ScoredRollout {
  readonly frames: readonly FrameScore[];
  /** The frames before this one were handed over, and do not count. */
  readonly given: number;
}

export interface Errors {
  /** M_rms, mm. */
  readonly rms: number;
  /** The mean distance of a vertex from its place in the reference, mm. */
  readonly distance: number;
}

export interface Deformation {
  /** The mean of |length / rest length − 1| over the edges. */
  readonly strain: number;
  /** The mean turn of the inner edges from their rest angles, in degrees. */
  readonly hingeAngle: number;
}

export interface RolloutScores extends Errors {
  readonly settled: Errors & Deformation;
}

function meanOf(frames: readonly FrameScore[]): Errors & Deformation {
  const mean = (part: number): number =>
    frames.reduce((sum, frame) => sum + frame[part], 0) / frames.length;
  return {
    rms: rmsMillimetres(mean(0), 1),
    distance: 1000 * mean(1),
    strain: mean(2),
    hingeAngle: mean(3),
  };
}

/** Every frame has the same weight. */
export function summarise(rollouts: readonly ScoredRollout[], frameRate: number): RolloutScores {
  const { rms, distance } = meanOf(rollouts.flatMap(({ frames, given }) => frames.slice(given)));
  const settled = rollouts.flatMap(({ frames, given }) =>
    frames.slice(Math.max(given, firstSettledFrame(frames.length, frameRate))),
  );
  return { rms, distance, settled: meanOf(settled) };
}

/** M_rms in mm at each frame, over the rollouts that reach it. */
export function errorsByFrame(rollouts: readonly ScoredRollout[]): number[] {
  const length = Math.max(...rollouts.map(({ frames }) => frames.length));
  return Array.from(
    { length },
    (_, frame) => meanOf(rollouts.flatMap(({ frames }) => frames.slice(frame, frame + 1))).rms,
  );
}
