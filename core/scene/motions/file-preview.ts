import { positionOf, type Vector3 } from '../../linalg/vector3.ts';
import type { Cloth } from '../cloth.ts';
import { MAX_FRAMES } from '../fields.ts';
import type { SceneFiles } from '../files.ts';
import { POSE_SIZE } from '../pose.ts';
import type { SceneWarning } from '../warnings.ts';
import { loadTable } from './file-table.ts';
import { framesCovered } from './file.ts';
import { motionContext, sampleMotion } from './sample.ts';
import type { MotionOf } from './specs.ts';

const MAX_POINTS = 500;

export interface MotionPreview {
  readonly rows: number;
  readonly seconds: number;
  /** The most that a sequence may ask for. */
  readonly frames: number;
  /** Each grasp's way through the world, in metres, at evenly spaced frames. */
  readonly paths: readonly { readonly grasp: string; readonly points: readonly Vector3[] }[];
  readonly warnings: readonly SceneWarning[];
}

/** What a mapping makes of a table. It refuses whatever a scene with that motion would. */
export function previewMotion(
  motion: MotionOf<'file'>,
  cloth: Cloth,
  files: SceneFiles,
): MotionPreview {
  const name = motion.path;
  const { times } = loadTable(motion, motionContext({ name, frames: 1 }, cloth, files));
  const seconds = times[times.length - 1];
  const frames = Math.min(framesCovered(seconds, cloth.frameRate), MAX_FRAMES);
  const warnings: SceneWarning[] = [];
  const { poses, graspCount } = sampleMotion(
    { name, role: 'train', frames, motion },
    cloth,
    files,
    undefined,
    (warning) => warnings.push(warning),
  );
  const stride = Math.ceil(frames / MAX_POINTS);
  const paths = cloth.grasps.map((grasp, index) => ({
    grasp: grasp.name,
    points: Array.from({ length: Math.ceil(frames / stride) }, (_, at) =>
      positionOf(poses.subarray((at * stride * graspCount + index) * POSE_SIZE), 0),
    ),
  }));
  return { rows: times.length, seconds, frames, paths, warnings };
}
