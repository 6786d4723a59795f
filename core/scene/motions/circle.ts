import { byAxis, cross } from '../../linalg/vector3.ts';
import { directionOf, pathOfMovers } from './cycle.ts';
import { AT_REST, type MotionContext, type MotionPath, smoothstep } from './path.ts';
import type { MotionOf } from './specs.ts';

/** Each grasp spirals out over the first half turn, then circles its rest position. */
export function circlePath(motion: MotionOf<'circle'>, context: MotionContext): MotionPath {
  const normal = directionOf(motion.axis);
  const first = directionOf(cross(Math.abs(normal[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], normal));
  const second = cross(normal, first);
  return pathOfMovers(motion.grasps, context, (time) => {
    const angle = (2 * Math.PI * time) / motion.period;
    const radius = motion.radius * smoothstep(angle / Math.PI);
    const offset = byAxis(
      (axis) => radius * (Math.cos(angle) * first[axis] + Math.sin(angle) * second[axis]),
    );
    return { ...AT_REST, offset };
  });
}
