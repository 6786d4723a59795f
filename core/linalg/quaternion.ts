import { cross, length, type Vector3 } from './vector3.ts';

/** Turns a vector by the unit quaternion x, y, z, w. */
export function rotated([x, y, z, w]: readonly number[], vector: Vector3): Vector3 {
  const once = cross([x, y, z], vector);
  const twice = cross([x, y, z], once);
  return vector.map((part, axis) => part + 2 * (w * once[axis] + twice[axis])) as Vector3;
}

/** From the axis times the angle in radians. */
export function quaternionOf(rotation: Vector3): number[] {
  const angle = length(rotation);
  return [
    ...rotation.map((part) => (angle > 0 ? (Math.sin(angle / 2) * part) / angle : 0)),
    Math.cos(angle / 2),
  ];
}

/** The turn `first`, and then `second`. */
export function composed(first: readonly number[], second: readonly number[]): number[] {
  const [a, b] = [second, first].map((turn) => turn.slice(0, 3) as Vector3);
  const vector = cross(a, b).map((part, axis) => part + second[3] * b[axis] + first[3] * a[axis]);
  return [...vector, first[3] * second[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]];
}

/** The opposite turn, of a unit quaternion. */
export function conjugate([x, y, z, w]: readonly number[]): number[] {
  return [-x, -y, -z, w];
}

/** The inverse of `quaternionOf`. The angle goes up to a full turn, so the sign is kept. */
export function rotationVectorOf([x, y, z, w]: readonly number[]): Vector3 {
  const sine = Math.hypot(x, y, z);
  const angle = 2 * Math.atan2(sine, w);
  return sine > 0 ? [(angle * x) / sine, (angle * y) / sine, (angle * z) / sine] : [angle, 0, 0];
}

/** `turn` or its negative, which is the same rotation: whichever is nearer to `other`. */
export function withSignOf(other: readonly number[], turn: readonly number[]): number[] {
  const cosine = turn.reduce((sum, part, at) => sum + part * other[at], 0);
  return turn.map((part) => (cosine < 0 ? -part : part));
}

/**
 * Spherical linear interpolation along the shorter arc (Shoemake, "Animating rotation with
 * quaternion curves", 1985).
 */
export function slerp(from: readonly number[], to: readonly number[], share: number): number[] {
  const step = rotationVectorOf(composed(conjugate(from), withSignOf(from, to)));
  return composed(from, quaternionOf(step.map((part) => share * part) as Vector3));
}
