import { pathOfMovers } from './cycle.ts';
import { AT_REST, type MotionContext, type MotionPath, smoothstep } from './path.ts';
import type { MotionOf } from './specs.ts';

/** Up, a pause, and down again in each period. */
export function liftPath(motion: MotionOf<'lift'>, context: MotionContext): MotionPath {
  return pathOfMovers(motion.grasps, context, (time) => {
    const phase = (time / motion.period) % 1;
    const risen = smoothstep((2 * Math.min(phase, 1 - phase)) / (1 - motion.hold));
    return { ...AT_REST, offset: [0, 0, motion.height * risen] };
  });
}
