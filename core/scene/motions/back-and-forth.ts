import type { Vector3 } from '../../mesh/triangle-mesh.ts';
import {
  AT_REST,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  byAxis,
  centroid,
  graspIndex,
  smoothstep,
  turnAbout,
} from './path.ts';
import type { MotionOf } from './specs.ts';

const AXES: Record<string, Vector3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

export function backAndForthPath(
  { mode, axis, amplitude, period, grasps }: MotionOf<'back-and-forth'>,
  context: MotionContext,
): MotionPath {
  const { graspNames, restCenters } = context;
  const moving = new Set(
    (grasps ?? graspNames).map((name, at) => graspIndex(name, `grasps[${at}]`, context)),
  );
  const pivot = centroid([...moving].map((grasp) => restCenters[grasp]));
  const direction = typeof axis === 'string' ? AXES[axis] : axis;
  const reach = amplitude * (mode === 'turn' ? RADIANS_PER_DEGREE : 1);
  return (time, grasp) => {
    if (!moving.has(grasp)) return AT_REST;
    // A bare sine would start at full speed, and jerk the cloth.
    const swing = smoothstep((4 * time) / period) * Math.sin((2 * Math.PI * time) / period);
    const step = byAxis((at) => reach * swing * (direction[at] / Math.hypot(...direction)));
    if (mode === 'turn') return turnAbout(pivot, restCenters[grasp], step);
    return { ...AT_REST, offset: step };
  };
}
