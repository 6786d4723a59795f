import { computed, type ComputedRef } from 'vue';
import { type Box, boxDiagonal } from '../../core/linalg/box.ts';
import { useObstacles } from './obstacles-store.ts';
import { useViewport } from './viewport-store.ts';

/** Without a floor, the grid is only a guide to the eye, so it lies clear below all that is shown. */
export function useGround(): ComputedRef<{ height: number; isFloor: boolean }> {
  const [viewport, obstacles] = [useViewport(), useObstacles()];
  return computed(() => {
    const bottoms = (isFloor: boolean): number[] =>
      obstacles.shown.flatMap(({ obstacle, box }) =>
        (obstacle.shape.kind === 'floor') === isFloor ? box.min[2] : [],
      );
    const { subject } = viewport;
    if (bottoms(true).length > 0) return { height: Math.max(...bottoms(true)), isFloor: true };
    const lowest = Math.min(subject.min[2], ...bottoms(false));
    return { height: lowest - 0.08 * boxDiagonal(subject), isFloor: false };
  });
}

/** Metres between grid lines: a power of ten. */
export function gridSpacing(subject: Box): number {
  return 10 ** Math.round(Math.log10(boxDiagonal(subject) / 16));
}
