import type { Vector3 } from '../linalg/vector3.ts';
import type { Material } from '../materials/material.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { Obstacle } from './obstacles/obstacle.ts';

export interface Grasp {
  readonly name: string;
  /** No vertex is in two grasps. */
  readonly vertices: readonly number[];
  /** m. Where given, on closing it takes the cloth this near its centre, in place of `vertices`. */
  readonly reach?: number;
  /**
   * Its centre at rest, where that is not the middle of `vertices`: for such a gripper with none of
   * its own, and for a grasp on a coarse twin.
   */
  readonly parked?: Vector3;
}

/** m */
export const DEFAULT_THICKNESS = 0.003;

/** All that the physics needs of a scene: checked, with its mesh loaded and its defaults filled. */
export interface Cloth {
  /** The rest shape. It has no unused vertex and no zero-area triangle. */
  readonly mesh: TriangleMesh;
  readonly material: Material;
  /** [triangle, 3]: the direction of the warp. Only the shell model has one. */
  readonly warp?: Float64Array;
  readonly grasps: readonly Grasp[];
  readonly obstacles: readonly Obstacle[];
  /** How far the cloth keeps from obstacles and from itself, in metres. */
  readonly thickness?: number;
  readonly selfCollision?: boolean;
  /** Coulomb's coefficient between layers. */
  readonly selfFriction?: number;
  /** The air's velocity in m/s. Without it the air presses on nothing, and only `damping` acts. */
  readonly wind?: Vector3;
  /** Absent for the paper's backward Euler, one step a frame. */
  readonly integrator?: 'accurate';
  /** Absent where sequences begin in the rest shape. The simulator is given the shape: see `settle`. */
  readonly start?: 'settled';
  /** Frames a second. */
  readonly frameRate: number;
  /** A frame is solved when its leftover force is at most this share of the cloth's weight. */
  readonly tolerance: number;
}
