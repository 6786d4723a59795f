import { PLACEMENT_SIZE } from '../kernels/placement.ts';
import type { Closed } from '../scene/grasps/grips.ts';
import { isMoving, type Obstacle, obstaclePose } from '../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import { GraspTracker, landmarkCount } from './grasp-tracker.ts';
import type { Rig } from './model.ts';

/**
 * The grasps' places among themselves, their speed and acceleration, their heading and position in
 * the world, which of them are closed, and where the moving obstacles are.
 */
export type ControlGroup =
  'arrangement' | 'speed' | 'acceleration' | 'heading' | 'position' | 'grip' | 'obstacles';

/** Which of the controls belong to each group, in their order. */
export function controlGroups({
  grasps,
  anchor,
  obstacles,
}: Rig): { name: ControlGroup; members: number[] }[] {
  const points = 3 * grasps.reduce((sum, grasp) => sum + landmarkCount(grasp), 0);
  const lengths: Record<ControlGroup, number> = {
    arrangement: points,
    speed: points,
    acceleration: points,
    heading: 2,
    position: PLACEMENT_SIZE - 2,
    grip: anchor === undefined ? 0 : grasps.length,
    obstacles: 2 * POSE_SIZE * obstacles.filter(isMoving).length,
  };
  let next = 0;
  return Object.entries(lengths).map(([name, length]) => ({
    name: name as ControlGroup,
    members: Array.from({ length }, () => next++),
  }));
}

export function controlCount(rig: Rig): number {
  return controlGroups(rig).reduce((sum, { members }) => sum + members.length, 0);
}

/** All that the network is told of a frame: the grasps' motion, their grip, and moving obstacles. */
export class ControlTracker {
  readonly boundaryCondition: Float32Array;
  readonly controls: Float32Array;
  /** The number of the latest frame. */
  frame: number = 0;
  private readonly grasps: GraspTracker;
  private readonly moving: Obstacle[];
  /** For each control of a landmark, its grasp; empty where no grasp ever opens. */
  private readonly graspOf: number[];
  private readonly grips: number;

  constructor(rig: Rig) {
    const landmarks = rig.grasps.flatMap((grasp, at) =>
      Array<number>(3 * landmarkCount(grasp)).fill(at),
    );
    this.grasps = new GraspTracker(rig, rig.frame);
    this.boundaryCondition = this.grasps.boundaryCondition;
    this.controls = new Float32Array(controlCount(rig));
    this.moving = rig.obstacles.filter(isMoving);
    this.grips = rig.anchor === undefined ? 0 : rig.grasps.length;
    this.graspOf = this.grips > 0 ? [...landmarks, ...landmarks, ...landmarks] : [];
    this.reset();
  }

  /** Back to frame 0, with the grasps still. */
  reset(poses?: ArrayLike<number>, closed?: Closed): void {
    this.grasps.reset(poses);
    this.frame = 0;
    this.describe(closed);
  }

  copyFrom(other: ControlTracker): void {
    this.grasps.copyFrom(other.grasps);
    this.controls.set(other.controls);
    this.frame = other.frame;
  }

  /** The frame's poses start at `first`. */
  advance(poses: ArrayLike<number>, closed?: Closed, first: number = 0): void {
    this.grasps.advance(poses, first);
    this.frame++;
    this.describe(closed);
  }

  private describe(closed: Closed): void {
    const { controls, graspOf } = this;
    controls.set(this.grasps.controls);
    // Where an open grasp goes is nothing to the cloth.
    for (let at = 0; closed && at < graspOf.length; at++)
      if (!closed[graspOf[at]]) controls[at] = 0;
    let next = this.grasps.controls.length;
    for (let grasp = 0; grasp < this.grips; grasp++)
      controls[next++] = closed === undefined || closed[grasp] ? 1 : 0;
    for (const obstacle of this.moving) {
      for (const frame of [this.frame, this.frame - 1]) {
        controls.set(obstaclePose(obstacle, frame), next);
        next += POSE_SIZE;
      }
    }
  }
}
