import type { GripSpec } from '../schema.ts';
import { graspIndex, type MotionContext } from './path.ts';

/**
 * Lays a sequence's `grips` over the [frame, grasp] flags that its motion gave. Returns them, or
 * nothing where no grasp ever opens.
 */
export function withGrips(
  closed: Uint8Array,
  grips: readonly GripSpec[],
  context: MotionContext,
): { closed?: Uint8Array } {
  const { frames, frameRate, graspNames, place } = context;
  const sequence = { ...context, place: place.replace(/: motion$/, '') };
  const indexed = grips.map((grip, at) => ({
    ...grip,
    index: graspIndex(grip.grasp, `grips[${at}].grasp`, sequence),
  }));
  for (const { index, time, closed: holds } of indexed.sort((a, b) => a.time - b.time)) {
    for (let frame = Math.ceil(time * frameRate - 1e-6); frame < frames; frame++) {
      closed[frame * graspNames.length + index] = Number(holds);
    }
  }
  return closed.includes(0) ? { closed } : {};
}
