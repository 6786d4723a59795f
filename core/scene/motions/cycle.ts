// What the generators that repeat have in common.
import { byAxis, centroid, type Vector3 } from '../../linalg/vector3.ts';
import type { Axis } from './generator-specs.ts';
import {
  AT_REST,
  type Displacement,
  type MotionContext,
  type MotionPath,
  graspIndex,
  smoothstep,
} from './path.ts';

const AXES: Record<string, Vector3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

export function directionOf(axis: Axis): Vector3 {
  const given = typeof axis === 'string' ? AXES[axis] : axis;
  return byAxis((at) => given[at] / Math.hypot(...given));
}

/** A bare sine would start at full speed, and jerk the cloth. */
export function easedSine(time: number, period: number): number {
  return smoothstep((4 * time) / period) * Math.sin((2 * Math.PI * time) / period);
}

/** Moves the named grasps, or all of them. `middle` is their common centre at rest. */
export function pathOfMovers(
  names: readonly string[] | undefined,
  context: MotionContext,
  move: (time: number, rest: Vector3, middle: Vector3) => Displacement,
): MotionPath {
  const { graspNames, restCenters } = context;
  const moving = new Set(
    (names ?? graspNames).map((name, at) => graspIndex(name, `grasps[${at}]`, context)),
  );
  const middle = centroid([...moving].map((grasp) => restCenters[grasp]));
  return (time, grasp) => (moving.has(grasp) ? move(time, restCenters[grasp], middle) : AT_REST);
}
