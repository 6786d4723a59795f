// The motions among which a plan is sought: splines through evenly spaced keys.
import { toFourDecimals } from '../../linalg/rounding.ts';
import { byAxis } from '../../linalg/vector3.ts';
import type { GraspTrack } from '../../scene/grasps/grasp-poses.ts';
import { keyedPath } from '../../scene/motions/keyframes.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Keyframe } from '../../scene/schema.ts';

/** Keys are this many seconds apart, but there are at least and at most so many up to the goal. */
const KEYS = { seconds: 0.4, fewest: 2, most: 10 };

/** The last is one step beyond the goal, so that the grasps need not be still when it is met. */
export function keyTimes(goalSeconds: number): number[] {
  const count = Math.min(Math.max(Math.round(goalSeconds / KEYS.seconds), KEYS.fewest), KEYS.most);
  return Array.from({ length: count + 1 }, (_, at) =>
    toFourDecimals(((at + 1) * goalSeconds) / count),
  );
}

/** A plan is each key's offsets, as [key, moving grasp, 3]. */
export class KeyedMotion {
  readonly size: number;
  /** In which no grasp moves. */
  readonly still: GraspTrack;
  readonly times: readonly number[];
  readonly movers: readonly number[];
  /** [frame, key]: a spline is linear in its keys. */
  private readonly shares: Float64Array;

  constructor(
    still: GraspTrack,
    frameRate: number,
    times: readonly number[],
    movers: readonly number[],
  ) {
    this.still = still;
    this.times = times;
    this.movers = movers;
    this.size = 3 * times.length * movers.length;
    const paths = times.map((_, one) =>
      keyedPath(
        times.map((time, key) => ({
          ...{ time, easing: 'spline', place: 'the plan' },
          offset: [Number(key === one), 0, 0],
        })),
        'a grasp',
      ),
    );
    this.shares = Float64Array.from(
      { length: still.frameCount * times.length },
      (_, at) => paths[at % times.length](Math.floor(at / times.length) / frameRate).offset[0],
    );
  }

  /** Writes one frame's poses, [grasp, 7]. */
  writePoses(plan: Float64Array, frame: number, out: Float64Array, first: number = 0): void {
    const { still, times, movers, shares } = this;
    const size = POSE_SIZE * still.graspCount;
    for (let at = 0; at < size; at++) out[first + at] = still.poses[frame * size + at];
    for (let key = 0; key < times.length; key++) {
      const share = shares[frame * times.length + key];
      for (let mover = 0; share !== 0 && mover < movers.length; mover++) {
        const from = 3 * (key * movers.length + mover);
        const to = first + POSE_SIZE * movers[mover];
        for (let axis = 0; axis < 3; axis++) out[to + axis] += share * plan[from + axis];
      }
    }
  }

  keyframes(plan: Float64Array, graspNames: readonly string[]): Keyframe[] {
    return this.times.flatMap((time, key) =>
      this.movers.map((grasp, mover) => ({
        grasp: graspNames[grasp],
        time,
        offset: byAxis((axis) =>
          toFourDecimals(plan[3 * (key * this.movers.length + mover) + axis]),
        ),
        easing: 'spline',
      })),
    );
  }
}
