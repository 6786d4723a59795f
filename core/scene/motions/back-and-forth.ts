import { byAxis } from '../../linalg/vector3.ts';
import { directionOf, easedSine, pathOfMovers } from './cycle.ts';
import {
  AT_REST,
  type MotionContext,
  type MotionPath,
  RADIANS_PER_DEGREE,
  turnAbout,
} from './path.ts';
import type { MotionOf } from './specs.ts';

export function backAndForthPath(
  { mode, axis, amplitude, period, grasps }: MotionOf<'back-and-forth'>,
  context: MotionContext,
): MotionPath {
  const direction = directionOf(axis);
  const reach = amplitude * (mode === 'turn' ? RADIANS_PER_DEGREE : 1);
  return pathOfMovers(grasps, context, (time, rest, middle) => {
    const step = byAxis((at) => reach * easedSine(time, period) * direction[at]);
    return mode === 'turn' ? turnAbout(middle, rest, step) : { ...AT_REST, offset: step };
  });
}
