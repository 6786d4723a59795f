import { type GraspTrack, posesAt } from '../grasps/grasp-poses.ts';
import { type Closed, closedAt } from '../grasps/grips.ts';

/** Frame 0 of a sequence that does not begin in the rest shape. The cloth is still. */
export interface Start {
  /** [vertex, 3] */
  readonly shape: Float64Array;
  /**
   * [grasp, 7]. Each closed grasp takes hold of the cloth as it finds it. Absent where the grasps
   * are at rest, and have always held their own vertices.
   */
  readonly poses?: ArrayLike<number>;
  /** All are, unless given. */
  readonly closed?: Closed;
}

/** For a sequence that begins at a frame of another, whose shape this is. */
export function startOnTrack(shape: Float64Array, track: GraspTrack): Start {
  return { shape, poses: posesAt(track, 0), closed: closedAt(track, 0) };
}
