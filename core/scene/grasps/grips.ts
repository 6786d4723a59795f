// Grasps that open and close.
import { rotated } from '../../linalg/quaternion.ts';
import { positionOf, subtract } from '../../linalg/vector3.ts';
import type { Grasp } from '../cloth.ts';
import { POSE_SIZE } from '../pose.ts';
import { type GraspTrack, type HeldCloth, HeldVertices, restPoses } from './grasp-poses.ts';

/** Each grasp in one frame: 1 if it holds its vertices, and 0 if not. Undefined where all do. */
export type Closed = ArrayLike<number> | undefined;

export function closedAt({ closed, graspCount }: GraspTrack, frame: number): Closed {
  return closed?.subarray(frame * graspCount, (frame + 1) * graspCount);
}

export function closedGrasps(grasps: readonly Grasp[], closed: Closed): Grasp[] {
  return grasps.filter((_, at) => closed === undefined || closed[at]);
}

/** Makes a value for each set of closed grasps, when it is first needed. */
export function perGrip<T>(
  grasps: readonly Grasp[],
  make: (holding: Grasp[]) => T,
): (closed: Closed) => T {
  const made = new Map<string, T>();
  return (closed) => {
    const key = grasps.map((_, at) => (closed === undefined || closed[at] ? 1 : 0)).join('');
    if (!made.has(key)) made.set(key, make(closedGrasps(grasps, closed)));
    return made.get(key) as T;
  };
}

/**
 * Puts held vertices on their targets. A grasp that has been open takes its vertices from where
 * they are when it closes, and from then on moves them as it moves itself.
 */
export class Grips {
  private readonly grasps: readonly Grasp[];
  private readonly held: HeldVertices;
  private readonly restPoses: Float64Array;
  /** These two are all of its state. */
  readonly lastPoses: Float64Array;
  readonly hasOpened: Uint8Array;

  constructor(cloth: HeldCloth) {
    this.grasps = cloth.grasps;
    this.held = new HeldVertices(cloth);
    this.restPoses = restPoses(cloth);
    this.lastPoses = this.restPoses.slice();
    this.hasOpened = new Uint8Array(cloth.grasps.length);
  }

  reset(): void {
    this.lastPoses.set(this.restPoses);
    this.hasOpened.fill(0);
  }

  /** From these poses, at which each grasp holds the cloth as it finds it. */
  start(poses: ArrayLike<number>): void {
    this.lastPoses.set(poses);
    this.hasOpened.fill(1);
  }

  copyFrom(other: Grips): void {
    this.lastPoses.set(other.lastPoses);
    this.hasOpened.set(other.hasOpened);
  }

  /** Takes note of a frame, without moving anything. */
  pass(poses: ArrayLike<number>, closed: Closed): void {
    this.lastPoses.set(poses);
    for (let at = 0; closed && at < closed.length; at++) if (!closed[at]) this.hasOpened[at] = 1;
  }

  /**
   * Writes the next frame's held vertices into `positions`, which may be `before` itself.
   * @param taken The grasps with the vertices that they have now, as `Takings` gives them.
   */
  hold(
    poses: ArrayLike<number>,
    closed: Closed,
    before: ArrayLike<number>,
    positions: Float64Array,
    taken: readonly Grasp[] = this.grasps,
  ): void {
    const targets = this.held.targets(poses);
    let held = 0;
    this.grasps.forEach(({ vertices, reach }, grasp) => {
      const first = held;
      held += vertices.length;
      if (closed && !closed[grasp]) return;
      const pose = (all: ArrayLike<number>): number[] =>
        Array.from({ length: POSE_SIZE }, (_, at) => all[grasp * POSE_SIZE + at]);
      const [from, to] = [pose(this.lastPoses), pose(poses)];
      const back = [-from[3], -from[4], -from[5], from[6]];
      taken[grasp].vertices.forEach((vertex, at) => {
        if (!this.hasOpened[grasp] && reach === undefined)
          return positions.set(positionOf(targets, first + at), 3 * vertex);
        const arm = rotated(
          to.slice(3),
          rotated(back, subtract(positionOf(before, vertex), positionOf(from, 0))),
        );
        positions.set(
          arm.map((part, axis) => part + to[axis]),
          3 * vertex,
        );
      });
    });
    this.pass(poses, closed);
  }
}
