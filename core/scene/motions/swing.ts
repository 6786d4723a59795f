import { byAxis } from '../../linalg/vector3.ts';
import { directionOf, easedSine, pathOfMovers } from './cycle.ts';
import { type MotionContext, type MotionPath, RADIANS_PER_DEGREE, turnAbout } from './path.ts';
import type { MotionOf } from './specs.ts';

/** The grasps hang as one body from a pivot above them. */
export function swingPath(motion: MotionOf<'swing'>, context: MotionContext): MotionPath {
  const direction = directionOf(motion.axis);
  return pathOfMovers(motion.grasps, context, (time, rest, [x, y, z]) => {
    const angle = motion.angle * RADIANS_PER_DEGREE * easedSine(time, motion.period);
    return turnAbout(
      [x, y, z + motion.length],
      rest,
      byAxis((axis) => angle * direction[axis]),
    );
  });
}
