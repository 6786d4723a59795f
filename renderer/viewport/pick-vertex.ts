import type { OrbitView, Pixel } from './orbit-view.ts';
import { pointAt } from './vectors.ts';

/** How far, in pixels, a click may fall outside the cloth and still take a vertex of its rim. */
const REACH = 14;

const doubleArea = (a: Pixel, b: Pixel, c: Pixel): number =>
  (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** The vertex that a click means: the closest corner of the front triangle under the pixel. */
export function pickVertex(
  view: OrbitView,
  positions: ArrayLike<number>,
  triangles: Uint32Array,
  pixel: Pixel,
): number | undefined {
  const points = Array.from({ length: positions.length / 3 }, (_, at) => pointAt(positions, at));
  const pixels = points.map((point) => view.project(point));
  const depths = points.map((point) => view.depthOf(point));

  let front: number[] | undefined;
  let frontNearness = 0;
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const corners = pointAt(triangles, triangle);
    if (corners.some((vertex) => depths[vertex] <= 0)) continue;
    const [a, b, c] = corners.map((vertex) => pixels[vertex]);
    const area = doubleArea(a, b, c);
    const weights = [doubleArea(pixel, b, c), doubleArea(a, pixel, c), doubleArea(a, b, pixel)];
    if (area === 0 || weights.some((weight) => weight / area < 0)) continue;
    // One over depth, unlike depth, is linear across the screen.
    const nearness = weights.reduce((sum, weight, at) => sum + weight / depths[corners[at]], 0);
    if (nearness / area > frontNearness) [front, frontNearness] = [corners, nearness / area];
  }

  let closest: number | undefined;
  let closestGap = front ? Infinity : REACH;
  for (const vertex of front ?? pixels.keys()) {
    const gap = Math.hypot(pixels[vertex].x - pixel.x, pixels[vertex].y - pixel.y);
    if (gap < closestGap && depths[vertex] > 0) [closest, closestGap] = [vertex, gap];
  }
  return closest;
}
