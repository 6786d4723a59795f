import { InputError } from '../../errors/input-error.ts';
import { composed } from '../../linalg/quaternion.ts';
import { byAxis, length, positionOf } from '../../linalg/vector3.ts';
import { boundingBox } from '../../mesh/measure.ts';
import type { Cloth } from '../cloth.ts';
import type { SceneFiles } from '../files.ts';
import { type GraspTrack, graspCenter } from '../grasps/grasp-poses.ts';
import type { Closed } from '../grasps/grips.ts';
import { POSE_SIZE } from '../pose.ts';
import type { GripSpec, Motion, MotionOf, SequenceSpec } from '../schema.ts';
import type { ScriptRunner } from '../script/script-run.ts';
import type { Warn } from '../warnings.ts';
import { backAndForthPath } from './back-and-forth.ts';
import { circlePath } from './circle.ts';
import { filePath } from './file.ts';
import { keyframesPath } from './keyframes.ts';
import { liftPath } from './lift.ts';
import { manoeuvrePath } from './manoeuvres.ts';
import { AT_REST, MAX_TRAVEL, type MotionContext, type MotionPath } from './path.ts';
import { pickPath } from './picks.ts';
import { randomPath } from './random.ts';
import { withGrips } from './sample-grips.ts';
import { scriptPath } from './script.ts';
import { stillPath } from './still.ts';
import { stretchPath } from './stretch.ts';
import { swingPath } from './swing.ts';
import { variedPath } from './variation.ts';

type PathMaker<Kind extends Motion['kind']> = (
  motion: MotionOf<Kind>,
  context: MotionContext,
) => MotionPath;

const PATHS: { [Kind in Motion['kind']]: PathMaker<Kind> } = {
  still: stillPath,
  'pick-and-place': manoeuvrePath,
  drag: manoeuvrePath,
  fold: manoeuvrePath,
  fling: manoeuvrePath,
  crumple: pickPath,
  'random-pick': pickPath,
  file: filePath,
  keyframes: keyframesPath,
  'back-and-forth': backAndForthPath,
  swing: swingPath,
  circle: circlePath,
  lift: liftPath,
  stretch: stretchPath,
  random: randomPath,
  script: scriptPath,
};

export type MovedCloth = Pick<Cloth, 'mesh' | 'grasps' | 'frameRate'>;

/** How a sequence begins, where that is not at rest. */
export interface MotionOrigin {
  readonly shape?: Float64Array;
  /** [grasp, POSE_SIZE]. The motion's offsets and turns count from these. */
  readonly poses?: Float64Array;
  /** Given wherever a grasp has let go before. One that is open stays so until it is closed. */
  readonly closed?: Closed;
}

const noFiles: SceneFiles = (path) => {
  throw new InputError(`${path}: there is no such file.`);
};

export function motionContext(
  { name, frames }: Pick<SequenceSpec, 'name' | 'frames'>,
  { mesh, grasps, frameRate }: MovedCloth,
  files: SceneFiles = noFiles,
  { poses, shape = mesh.positions }: MotionOrigin = {},
): MotionContext {
  const { min, size } = boundingBox(mesh.positions);
  return {
    place: `sequence "${name}": motion`,
    graspNames: grasps.map((grasp) => grasp.name),
    cloth: { mesh, grasps },
    shape,
    restCenters: grasps.map((grasp, at) =>
      poses ? positionOf(poses, at, POSE_SIZE) : graspCenter(mesh.positions, grasp),
    ),
    clothSize: Math.max(...size),
    clothCenter: byAxis((axis) => min[axis] + size[axis] / 2),
    frames,
    frameRate,
    files,
  };
}

/** Every grasp's pose in every frame of a sequence. Frame 0 is exactly at rest, or at `origin`. */
export function sampleMotion(
  sequence: SequenceSpec,
  cloth: MovedCloth,
  files?: SceneFiles,
  runScript?: ScriptRunner,
  warn?: Warn,
  origin?: MotionOrigin,
): GraspTrack {
  const { motion, variation, grips = [] } = sequence;
  const context = { ...motionContext(sequence, cloth, files, origin), runScript, warn };
  const path = (PATHS[motion.kind] as PathMaker<Motion['kind']>)(motion, context);
  const varied = variation ? variedPath(path, variation, context) : path;
  return samplePath(varied, context, grips, origin);
}

export function samplePath(
  path: MotionPath,
  context: MotionContext,
  grips: readonly GripSpec[] = [],
  origin: MotionOrigin = {},
): GraspTrack {
  const { place, graspNames: grasps, restCenters, frames, frameRate } = context;
  const poses = new Float64Array(frames * grasps.length * POSE_SIZE);
  const flags = new Uint8Array(frames * grasps.length);
  for (let frame = 0; frame < frames; frame++) {
    for (const [grasp, rest] of restCenters.entries()) {
      const {
        offset,
        rotation,
        closed = origin.closed?.[grasp] !== 0,
      } = frame === 0 ? AT_REST : path(frame / frameRate, grasp);
      flags[frame * grasps.length + grasp] = Number(closed);
      if (!(length(offset) <= MAX_TRAVEL)) {
        throw new InputError(
          `${place}: "${grasps[grasp]}" is over ${MAX_TRAVEL} m from rest at frame ${frame}.`,
        );
      }
      const pose = (frame * grasps.length + grasp) * POSE_SIZE;
      const angle = length(rotation);
      if (!Number.isFinite(angle)) {
        throw new InputError(`${place}: "${grasps[grasp]}" has no finite turn at frame ${frame}.`);
      }
      for (let axis = 0; axis < 3; axis++) {
        poses[pose + axis] = rest[axis] + offset[axis];
        if (angle > 0) poses[pose + 3 + axis] = (Math.sin(angle / 2) * rotation[axis]) / angle;
      }
      poses[pose + 6] = Math.cos(angle / 2);
      const before = origin.poses?.subarray(grasp * POSE_SIZE + 3, (grasp + 1) * POSE_SIZE);
      if (before)
        poses.set(composed([...before], [...poses.subarray(pose + 3, pose + 7)]), pose + 3);
    }
  }
  return {
    frameCount: frames,
    graspCount: grasps.length,
    poses,
    ...(origin.closed && { closed: flags }),
    ...withGrips(flags, grips, context),
  };
}
