import type { Random } from '../../../../linalg/random.ts';
import type { GraspTrack } from '../../../../scene/grasps/grasp-poses.ts';
import { smoothstep } from '../../../../scene/motions/path.ts';
import { wander } from '../../../../scene/motions/random.ts';
import { POSE_SIZE } from '../../../../scene/pose.ts';

export interface Drift {
  /** m */
  readonly amplitude: number;
  /** In frames. */
  readonly period: number;
  /** Where a table may be under the grasps. */
  readonly onlyRises: boolean;
}

/** The grasps wander from their path as one body, and so keep their distances. */
export function drifted(
  track: GraspTrack,
  { amplitude, period, onlyRises }: Drift,
  random: Random,
): GraspTrack {
  const waves = [0, 1, 2].map(() => wander(random, period));
  const poses = track.poses.slice();
  for (let frame = 0; frame < track.frameCount; frame++) {
    const strength = amplitude * smoothstep((3 * frame) / period);
    waves.forEach((wave, axis) => {
      const shift = strength * (axis === 2 && onlyRises ? wave(frame) ** 2 : wave(frame));
      for (let grasp = 0; grasp < track.graspCount; grasp++)
        poses[(frame * track.graspCount + grasp) * POSE_SIZE + axis] += shift;
    });
  }
  return { ...track, poses };
}
