// Where a mesh stands in the world: turned about its own origin, and then moved.
import { conjugate, quaternionOf, rotated } from '../linalg/quaternion.ts';
import { along, byAxis, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import { RADIANS_PER_DEGREE } from './motions/path.ts';

export interface Placement {
  readonly position?: Vector3;
  /** The axis times the angle in degrees. */
  readonly rotation?: Vector3;
}

const turnOf = (degrees: Vector3): number[] =>
  quaternionOf(byAxis((axis) => RADIANS_PER_DEGREE * degrees[axis]));

/** An absent key leaves every bit as it is, and so the hashes of stored results. */
export function placed(point: Vector3, { position, rotation }: Placement): Vector3 {
  const turned = rotation ? rotated(turnOf(rotation), point) : point;
  return position ? along(turned, position) : turned;
}

/** The inverse of `placed`. */
export function unplaced(point: Vector3, { position, rotation }: Placement): Vector3 {
  const moved = position ? subtract(point, position) : point;
  return rotation ? rotated(conjugate(turnOf(rotation)), moved) : moved;
}

export function mapPoints(points: Float64Array, map: (point: Vector3) => Vector3): Float64Array {
  const mapped = new Float64Array(points.length);
  for (let at = 0; 3 * at < points.length; at++) mapped.set(map(positionOf(points, at)), 3 * at);
  return mapped;
}
