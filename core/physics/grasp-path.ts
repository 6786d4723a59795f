import { POSE_SIZE, poseBetween } from '../scene/pose.ts';

/**
 * The grasps' poses between frames. Straight lines would jerk the cloth at every frame, so positions
 * follow a parabola. Its curvature is the lesser of the last two (the minmod limiter), so that a
 * sudden stop does not overshoot.
 */
export class GraspPath {
  /** [4, grasp, POSE_SIZE]: the latest frame first. */
  readonly state: Float64Array;
  private readonly size: number;

  constructor(graspCount: number) {
    this.size = graspCount * POSE_SIZE;
    this.state = new Float64Array(4 * this.size);
  }

  reset(poses: ArrayLike<number>): void {
    for (let frame = 0; frame < 4; frame++) this.push(poses);
  }

  push(poses: ArrayLike<number>): void {
    this.state.copyWithin(this.size, 0);
    this.state.set(poses);
  }

  /** At this share of the way from the frame before to the latest. */
  at(share: number): Float64Array {
    const { state, size } = this;
    const poses = state.slice(0, size);
    for (let first = 0; share < 1 && first < size; first += POSE_SIZE) {
      const [to, from] = [first, first + size].map((at) => state.subarray(at, at + POSE_SIZE));
      poses.set(poseBetween(from, to, share), first);
      for (let at = first; at < first + 3; at++) {
        const [now, before] = [at, at + size].map(
          (from) => state[from] - 2 * state[from + size] + state[from + 2 * size],
        );
        const curvature =
          now * before > 0 ? Math.sign(now) * Math.min(Math.abs(now), Math.abs(before)) : 0;
        poses[at] -= (curvature * share * (1 - share)) / 2;
      }
    }
    return poses;
  }
}
