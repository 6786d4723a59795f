import { interpolateViridis } from 'd3-scale-chromatic';

const LEVELS = 256;

/** Viridis, from least to most. It reads in grey, and with any kind of colour blindness. */
export const COLOR_MAP: readonly string[] = Array.from({ length: LEVELS }, (_, level) =>
  interpolateViridis(level / (LEVELS - 1)),
);

const CHANNELS = Float32Array.from(
  COLOR_MAP.flatMap((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)),
);

/** [value, RGBA]. Values at or over `top` take the last colour. */
export function mapToColors(values: Float32Array, top: number): Float32Array {
  const colors = new Float32Array(4 * values.length);
  for (let at = 0; at < values.length; at++) {
    const level = 3 * Math.min(LEVELS - 1, Math.floor((LEVELS * values[at]) / top) || 0);
    colors[4 * at] = CHANNELS[level];
    colors[4 * at + 1] = CHANNELS[level + 1];
    colors[4 * at + 2] = CHANNELS[level + 2];
    colors[4 * at + 3] = 1;
  }
  return colors;
}
