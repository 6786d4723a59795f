// Many marks as one path, which a browser draws far faster than an element for each.
import type { Pixel } from '../../core/view/orbit-view.ts';

const pair = ({ x, y }: Pixel): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** Dots, when stroked with round caps. */
export function dotsPath(pixels: readonly Pixel[]): string {
  return pixels.map((pixel) => `M${pair(pixel)}h0`).join('');
}

export function linePath(pixels: readonly Pixel[]): string {
  return pixels.length === 0 ? '' : `M${pixels.map(pair).join('L')}`;
}
