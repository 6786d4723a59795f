import { computed, type ComputedRef } from 'vue';
import { type Box, boxDiagonal } from '../../core/linalg/box.ts';
import { useObstacles } from './obstacles-store.ts';
import { useViewport } from './viewport-store.ts';

/**
 * The pose of the grid that guides the eye where there is no floor. It lies clear below all that is
 * shown.
 */
export function useGuideGrid(): ComputedRef<readonly number[] | undefined> {
  const [viewport, obstacles] = [useViewport(), useObstacles()];
  return computed(() => {
    if (obstacles.all.some(({ shape }) => shape.kind === 'floor')) return undefined;
    const boxes = [viewport.subject, ...obstacles.shown.map(({ box }) => box)];
    const lowest = Math.min(...boxes.map(({ min }) => min[2]));
    return [0, 0, lowest - 0.08 * boxDiagonal(viewport.subject), 0, 0, 0, 1];
  });
}

/** Metres between grid lines: a power of ten. */
export function gridSpacing(subject: Box): number {
  return 10 ** Math.round(Math.log10(boxDiagonal(subject) / 16));
}
