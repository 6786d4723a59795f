import { boundarySides } from '../../mesh/topology.ts';
import type { z } from 'zod';
import type { Vector3 } from '../../linalg/vector3.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { POSE_SIZE, poseBetween } from '../pose.ts';
import type { shapeSchema } from './shapes.ts';

export type ObstacleShape =
  | Readonly<Exclude<z.output<typeof shapeSchema>, { kind: 'mesh' }>>
  /** If it is closed, it is wound with its normals outwards. */
  | { readonly kind: 'mesh'; readonly mesh: TriangleMesh };

export interface Obstacle {
  readonly shape: ObstacleShape;
  /** Coulomb's coefficient. */
  readonly friction: number;
  /**
   * Its pose in each frame, [frame, POSE_SIZE], as for a grasp. After the last it stands still, so
   * an obstacle that never moves has one.
   */
  readonly poses: readonly number[];
}

export function isMoving({ poses }: Obstacle): boolean {
  return poses.length > POSE_SIZE;
}

/** `frame` may lie between two frames. */
export function obstaclePose({ poses }: Obstacle, frame: number): readonly number[] {
  const poseAt = (whole: number): number[] => {
    const start = Math.min(Math.max(whole, 0) * POSE_SIZE, poses.length - POSE_SIZE);
    return poses.slice(start, start + POSE_SIZE);
  };
  const before = Math.floor(frame);
  return before === frame
    ? poseAt(frame)
    : poseBetween(poseAt(before), poseAt(before + 1), frame - before);
}

/** Unturned, and still. */
export function obstacleAt(center: Vector3, shape: ObstacleShape, friction: number = 0): Obstacle {
  return { shape, friction, poses: [...center, 0, 0, 0, 1] };
}

/** A surface with a rim, such as a bowl. The cloth may lie on either side of it. */
export function isOpen(shape: ObstacleShape): boolean {
  return shape.kind === 'mesh' && boundarySides(shape.mesh.triangles).length > 0;
}
