// What a reproduction finds: plain JSON, from which the report is drawn.
import type { Scores } from '../metrics/scorecard.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import type { ComparisonName } from './comparisons.ts';
import type { LatentStudy } from './latent-study.ts';
import type { StudiedPose } from './pose-study.ts';
import type { RobotResults } from './robot-results.ts';
import type { SequenceTime } from './timing.ts';

/** Each metric over the baseline's, less 1, so that below 0 is better. Null where it is not known. */
export type Change = Readonly<Record<keyof Scores, number | null>>;

export interface ComparedRow {
  readonly method: string;
  readonly scores: Scores;
  /** Absent from a baseline. */
  readonly change?: Change;
  readonly publishedChange?: Change;
}

export interface ComparedGroup {
  /** The project's name. */
  readonly subject: string;
  /** The first is the baseline. */
  readonly rows: readonly ComparedRow[];
}

export interface SubjectFacts {
  readonly title: string;
  readonly vertices: number;
  readonly frames: number;
  readonly unconverged: number;
  readonly triangles: readonly number[];
  readonly held: readonly number[];
  readonly obstacles: readonly Obstacle[];
  /** One frame, as [vertex, 3]. */
  readonly picture: readonly number[];
}

export interface Results {
  readonly scale: string;
  readonly subjects: Readonly<Record<string, SubjectFacts>>;
  readonly comparisons: Readonly<Record<ComparisonName, readonly ComparedGroup[]>>;
  /** M_rms in mm at each frame of the unseen sequence, by the methods of `wholeSequences`. */
  readonly errorOverTime: Readonly<Record<string, readonly number[]>>;
  readonly times: readonly (SequenceTime & { subject: string; publishedSpeedUp: number })[];
  readonly latentMaps: readonly (LatentStudy & { subject: string; publishedNdcg: number })[];
  readonly poses: { readonly subject: string; readonly poses: readonly StudiedPose[] };
  readonly robot: RobotResults;
}

const METRICS = ['rms', 'sted', 'phys'] as const;

/** Both are in the order of M_rms, M_STED and M_phys. */
export function changeFrom(
  baseline: readonly (number | null)[],
  scores: readonly (number | null)[],
): Change {
  const entries = METRICS.map((metric, at) => {
    const [from, to] = [baseline[at], scores[at]];
    return [metric, from && to !== null ? to / from - 1 : null];
  });
  return Object.fromEntries(entries) as Change;
}

export function inOrder(scores: Scores): (number | null)[] {
  return METRICS.map((metric) => scores[metric]);
}
