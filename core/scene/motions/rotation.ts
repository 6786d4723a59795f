import { byAxis, cross, dot, length, type Vector3 } from '../../linalg/vector3.ts';

const FULL_TURN = 2 * Math.PI;

/** Rounds otherwise than linalg's. A sequence's hash covers its poses to the last bit, so it must stay. */
function quaternionOf(rotation: Vector3): { vector: Vector3; scalar: number } {
  const angle = length(rotation);
  const scale = angle > 0 ? Math.sin(angle / 2) / angle : 0;
  return { vector: byAxis((axis) => scale * rotation[axis]), scalar: Math.cos(angle / 2) };
}

/**
 * One rotation and then another, each as its axis times its angle in radians. Of the vectors that
 * give the result it takes the one nearest their sum, so that whole turns are not lost.
 */
export function composeRotations(first: Vector3, then: Vector3): Vector3 {
  const [a, b] = [quaternionOf(then), quaternionOf(first)];
  const across = cross(a.vector, b.vector);
  const vector = byAxis((at) => a.scalar * b.vector[at] + b.scalar * a.vector[at] + across[at]);
  const sum = byAxis((axis) => first[axis] + then[axis]);
  const sine = length(vector);
  const toward = sine > 1e-9 ? vector : sum;
  if (length(toward) === 0) return [0, 0, 0];
  const direction = byAxis((axis) => toward[axis] / length(toward));
  const least = 2 * Math.atan2(sine, a.scalar * b.scalar - dot(a.vector, b.vector));
  const angle = least + FULL_TURN * Math.round((dot(sum, direction) - least) / FULL_TURN);
  return byAxis((axis) => angle * direction[axis]);
}
