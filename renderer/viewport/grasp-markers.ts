import { type Point, positionOf } from '../../core/linalg/vector3.ts';
import { type GraspTrack, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import type { GraspSpec } from '../../core/scene/schema.ts';

export interface GraspMarker {
  readonly at: Point;
  readonly name?: string;
  readonly isOpen?: boolean;
  /** A person's, and not a robot's. */
  readonly isHand?: boolean;
  readonly isSelected?: boolean;
}

/** None, while the track is still that of other grasps. */
export function markersOnTrack(
  grasps: readonly GraspSpec[],
  track: GraspTrack | undefined,
  wanted: number,
): (GraspMarker & { name: string })[] {
  if (track?.graspCount !== grasps.length) return [];
  const frame = Math.min(wanted, track.frameCount - 1);
  const [poses, closed] = [posesAt(track, frame), closedAt(track, frame)];
  return grasps.map(({ name, hand }, index) => ({
    name,
    at: positionOf(poses, index, POSE_SIZE),
    isOpen: closed?.[index] === 0,
    isHand: hand,
  }));
}
