import { InputError } from '../../errors/input-error.ts';
import { byAxis, centroid, length, positionOf, type Vector3 } from '../../linalg/vector3.ts';
import {
  describeFault,
  SCRIPT_POSE_SIZE,
  type ScriptFault,
  type ScriptRequest,
} from '../script/script-run.ts';
import { type MotionContext, type MotionPath, RADIANS_PER_DEGREE } from './path.ts';
import type { MotionOf } from './specs.ts';

/** How far from rest a script may start: of the cloth's size, and in degrees. */
const START_SLACK = { offset: 0.01, rotation: 1 };

/** Keeps the fault, so that an editor can mark its line. */
export class ScriptError extends InputError {
  readonly fault: ScriptFault;

  constructor(place: string, fault: ScriptFault) {
    super(`${place}.source: ${describeFault(fault)}`);
    this.fault = fault;
  }
}

export function scriptRequest(source: string, context: MotionContext): ScriptRequest {
  const { graspNames, restCenters, clothSize: size, frames, frameRate } = context;
  const grasps = graspNames.map((name, at) => ({ name, rest: restCenters[at] }));
  return { source, grasps, center: centroid(restCenters), size, frames, frameRate };
}

export function scriptPath({ source }: MotionOf<'script'>, context: MotionContext): MotionPath {
  const { place, graspNames, frames, frameRate, runScript } = context;
  if (!runScript) throw new Error('A script cannot be sampled without a sandbox.');
  const { poses, fault } = runScript(scriptRequest(source, context));
  if (fault) throw new ScriptError(place, fault);
  const poseAt = (frame: number, grasp: number): Float64Array =>
    poses.subarray(SCRIPT_POSE_SIZE * (frame * graspNames.length + grasp));
  const part = (frame: number, grasp: number, which: 0 | 1): Vector3 =>
    positionOf(poseAt(frame, grasp), which);

  for (const [grasp, name] of graspNames.entries()) {
    const isAway = !(length(part(0, grasp, 0)) <= START_SLACK.offset * context.clothSize);
    if (isAway || !(length(part(0, grasp, 1)) <= START_SLACK.rotation)) {
      const message = `"${name}" must be at rest at time 0. Multiply its motion by ease(time)`;
      throw new ScriptError(place, { message });
    }
  }

  // A variation asks for times between the frames.
  return (time, grasp) => {
    const position = Math.min(frames - 1, Math.round(1e6 * time * frameRate) / 1e6);
    const blend = (which: 0 | 1, scale: number): Vector3 => {
      const [from, to] = [Math.floor, Math.ceil].map((round) =>
        part(round(position), grasp, which),
      );
      return byAxis((axis) => scale * (from[axis] + (position % 1) * (to[axis] - from[axis])));
    };
    const closed = poseAt(Math.floor(position), grasp)[SCRIPT_POSE_SIZE - 1] === 0;
    return { offset: blend(0, 1), rotation: blend(1, RADIANS_PER_DEGREE), closed };
  };
}
