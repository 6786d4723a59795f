// What every kind of motion is given, and what it gives back.
import { InputError } from '../../errors/input-error.ts';
import { byAxis, cross, dot, length, subtract, type Vector3 } from '../../linalg/vector3.ts';
import type { SceneFiles } from '../files.ts';
import type { HeldCloth } from '../grasps/grasp-poses.ts';
import type { ScriptRunner } from '../script/script-run.ts';
import type { Warn } from '../warnings.ts';

export interface MotionContext {
  /** Begins a message, such as `sequence "shake": motion`. */
  readonly place: string;
  readonly graspNames: readonly string[];
  readonly cloth: HeldCloth;
  /** The cloth in frame 0, or the rest shape while that is not known. */
  readonly shape: Float64Array;
  /** Where the grasps are in frame 0. */
  readonly restCenters: readonly Vector3[];
  /** The longest side of the cloth's bounding box, in metres. */
  readonly clothSize: number;
  /** The middle of that box. */
  readonly clothCenter: Vector3;
  readonly frames: number;
  readonly frameRate: number;
  readonly files: SceneFiles;
  readonly runScript?: ScriptRunner;
  readonly warn?: Warn;
}

export interface Displacement {
  /** Of the grasp's centre from its rest position. */
  readonly offset: Vector3;
  /** About that centre: the axis times the angle in radians. */
  readonly rotation: Vector3;
  /** False while the grasp does not hold the cloth. */
  readonly closed?: boolean;
}

/** Where a grasp is, some seconds after frame 0. */
export type MotionPath = (time: number, grasp: number) => Displacement;

export const AT_REST: Displacement = { offset: [0, 0, 0], rotation: [0, 0, 0] };
/** Metres from rest. Loggers mark a lost reading with a huge number. */
export const MAX_TRAVEL = 1e5;
export const RADIANS_PER_DEGREE = Math.PI / 180;

export function graspIndex(
  name: string,
  key: string,
  context: Pick<MotionContext, 'place' | 'graspNames'>,
): number {
  const index = context.graspNames.indexOf(name);
  if (index < 0) throw new InputError(`${context.place}.${key}: there is no grasp "${name}".`);
  return index;
}

/** Rises from 0 to 1 as `share` does, starting and ending at no speed, and then stays at 1. */
export function smoothstep(share: number): number {
  return share >= 1 ? 1 : share * share * (3 - 2 * share);
}

/** What a rotation about `pivot` does to a grasp at `center`, by Rodrigues' formula. */
export function turnAbout(pivot: Vector3, center: Vector3, rotation: Vector3): Displacement {
  const angle = length(rotation);
  if (angle === 0) return AT_REST;
  const direction = byAxis((axis) => rotation[axis] / angle);
  const arm = subtract(center, pivot);
  const [across, along] = [cross(direction, arm), dot(direction, arm)];
  const offset = byAxis((axis) => {
    const inward = along * direction[axis] - arm[axis];
    return Math.sin(angle) * across[axis] + (1 - Math.cos(angle)) * inward;
  });
  return { offset, rotation };
}
