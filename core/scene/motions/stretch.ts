import { byAxis, centroid } from '../../linalg/vector3.ts';
import { pathOfMovers } from './cycle.ts';
import { AT_REST, type MotionContext, type MotionPath, smoothstep } from './path.ts';
import type { MotionOf } from './specs.ts';

/** The grasps close in on the centre of them all, then pull the cloth taut. */
export function stretchPath(motion: MotionOf<'stretch'>, context: MotionContext): MotionPath {
  const { slack, pull, period } = motion;
  const middle = centroid(context.restCenters);
  return pathOfMovers(motion.grasps, context, (time, rest) => {
    const closed = (1 - Math.cos((2 * Math.PI * time) / period)) / 2;
    const growth = pull * smoothstep(time / period) * (1 - closed) - slack * closed;
    return { ...AT_REST, offset: byAxis((axis) => growth * (rest[axis] - middle[axis])) };
  });
}
