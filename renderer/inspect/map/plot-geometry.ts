import type { Pixel } from '../../../core/view/orbit-view.ts';

const MARGIN_PIXELS = 14;
/** The axes of a t-SNE have no unit, so the map may be stretched, this far, to use a wide dock. */
const MOST_STRETCH = 2;
/** For an arrow key, a step to the side counts as this many straight on. */
const SIDEWAYS_COST = 2;

/** Points of the unit square, spread over a plot of this size. */
export function plotted(points: readonly Pixel[], width: number, height: number): Pixel[] {
  const [alongX, alongY] = (['x', 'y'] as const).map((axis, at) => {
    const extent = 2 * Math.max(...points.map((point) => Math.abs(point[axis] - 0.5)), 1e-6);
    return Math.max([width, height][at] - 2 * MARGIN_PIXELS, 0) / extent;
  });
  return points.map(({ x, y }) => ({
    x: width / 2 + (x - 0.5) * Math.min(alongX, MOST_STRETCH * alongY),
    y: height / 2 + (y - 0.5) * Math.min(alongY, MOST_STRETCH * alongX),
  }));
}

function cheapest(costs: readonly number[], most: number): number | undefined {
  const least = Math.min(...costs);
  return least < most ? costs.indexOf(least) : undefined;
}

export function nearestTo(pixels: readonly Pixel[], to: Pixel, reach: number): number | undefined {
  return cheapest(
    pixels.map(({ x, y }) => Math.hypot(x - to.x, y - to.y)),
    reach,
  );
}

/** The next point from this one along a unit `heading`, if any lies that way. */
export function nextAlong(
  pixels: readonly Pixel[],
  from: Pixel,
  heading: Pixel,
): number | undefined {
  const costs = pixels.map(({ x, y }) => {
    const ahead = (x - from.x) * heading.x + (y - from.y) * heading.y;
    const aside = (x - from.x) * heading.y - (y - from.y) * heading.x;
    return ahead > 0 ? Math.hypot(ahead, SIDEWAYS_COST * aside) : Infinity;
  });
  return cheapest(costs, Infinity);
}
