import { interpolateViridis } from 'd3-scale-chromatic';

const LEVELS = 256;

/** Viridis, from least to most. It reads in grey, and with any kind of colour blindness. */
export const COLOR_MAP: readonly string[] = Array.from({ length: LEVELS }, (_, level) =>
  interpolateViridis(level / (LEVELS - 1)),
);

/** Places on the map, from 0 to 1. A value at or over `top` takes the map's end, and NaN its start. */
export function colorLevels(values: Float32Array, top: number, isReversed = false): Float32Array {
  const levels = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const share = Math.min(1, values[at] / top);
    levels[at] = (isReversed ? 1 - share : share) || 0;
  }
  return levels;
}
