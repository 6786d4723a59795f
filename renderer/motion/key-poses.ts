// What the gizmos do to keys.
import {
  along,
  centroid,
  type Point,
  toMillimetre,
  type Vector3,
} from '../../core/linalg/vector3.ts';
import { RADIANS_PER_DEGREE, turnAbout } from '../../core/scene/motions/path.ts';
import { composeRotations } from '../../core/scene/motions/rotation.ts';
import type { Keyframe } from '../../core/scene/schema.ts';

const inRadians = (degrees: Point): Vector3 => along([0, 0, 0], degrees, RADIANS_PER_DEGREE);

/** To a hundredth of a degree, and nothing for no turn. */
export function keyRotation(radians: Point): Vector3 | undefined {
  const degrees = radians.map((part) => Math.round((100 * part) / RADIANS_PER_DEGREE) / 100 || 0);
  return degrees.some((part) => part !== 0) ? (degrees as Vector3) : undefined;
}

export function movedKeys(keys: readonly Keyframe[], shift: Point): Keyframe[] {
  return keys.map((key) => ({ ...key, offset: toMillimetre(along(key.offset, shift)) }));
}

/** Turns the grasps as one rigid body, about their common centre. */
export function turnedKeys(
  keys: readonly Keyframe[],
  degrees: Point,
  restOf: (grasp: string) => Point,
): Keyframe[] {
  const places = keys.map(({ grasp, offset }) => along(restOf(grasp), offset));
  const [pivot, turn] = [centroid(places), inRadians(degrees)];
  return keys.map((key, at) => ({
    ...key,
    offset: toMillimetre(along(key.offset, turnAbout(pivot, places[at], turn).offset)),
    rotation: keyRotation(composeRotations(inRadians(key.rotation ?? [0, 0, 0]), turn)),
  }));
}
