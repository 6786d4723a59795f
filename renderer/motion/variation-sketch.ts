import { along, subtract, positionOf } from '../../core/linalg/vector3.ts';
import { type GraspTrack } from '../../core/scene/grasps/grasp-poses.ts';
import { AT_REST, type MotionPath } from '../../core/scene/motions/path.ts';
import { isAimed } from '../../core/scene/motions/picks.ts';
import {
  motionContext,
  type MovedCloth,
  sampleMotion,
  samplePath,
} from '../../core/scene/motions/sample.ts';
import { variedPath } from '../../core/scene/motions/variation.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';

const MOST_FRAMES = 900;

function replayed({ poses, frameCount, graspCount }: GraspTrack, frameRate: number): MotionPath {
  return (time, grasp) => {
    const position = Math.min(frameCount - 1, time * frameRate);
    const [rest, from, to] = [0, Math.floor(position), Math.ceil(position)].map((frame) =>
      positionOf(poses, frame * graspCount + grasp, POSE_SIZE),
    );
    return { ...AT_REST, offset: subtract(along(from, subtract(to, from), position % 1), rest) };
  };
}

/**
 * Roughly how a variation begins, for a picture or a timing. It is made from the centres in its
 * source's track, since the source may be a file or a script that only the service holds sampled.
 */
export function sketchVariation(
  sequence: SequenceSpec,
  source: GraspTrack,
  cloth: MovedCloth,
): GraspTrack {
  const short = { ...sequence, frames: Math.min(MOST_FRAMES, sequence.frames) };
  if (sequence.motion.kind === 'random' || isAimed(sequence.motion))
    return sampleMotion(short, cloth);
  const [path, context] = [replayed(source, cloth.frameRate), motionContext(short, cloth)];
  return samplePath(
    sequence.variation ? variedPath(path, sequence.variation, context) : path,
    context,
  );
}
