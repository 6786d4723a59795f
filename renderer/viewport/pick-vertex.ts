import { positionOf } from '../../core/linalg/vector3.ts';
import {
  type OrbitView,
  type Pixel,
  type Projected,
  projectVertices,
} from '../../core/view/orbit-view.ts';

/** How far, in pixels, a click may fall outside the cloth and still take a vertex of its rim. */
const REACH = 14;

const doubleArea = (a: Pixel, b: Pixel, c: Pixel): number =>
  (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** One over a triangle's depth at a pixel, which is linear across the screen; 0 beside it. */
export function nearnessAt({ pixels, depths }: Projected, corners: number[], pixel: Pixel): number {
  if (corners.some((vertex) => depths[vertex] <= 0)) return 0;
  const [a, b, c] = corners.map((vertex) => pixels[vertex]);
  const area = doubleArea(a, b, c);
  const weights = [doubleArea(pixel, b, c), doubleArea(a, pixel, c), doubleArea(a, b, pixel)];
  if (Math.abs(area) < 1e-6 || weights.some((weight) => weight / area < -1e-9)) return 0;
  return weights.reduce((sum, weight, at) => sum + weight / depths[corners[at]], 0) / area;
}

function frontTriangle(
  projected: Projected,
  triangles: Uint32Array,
  pixel: Pixel,
): { front?: number[]; nearness: number } {
  let found: { front?: number[]; nearness: number } = { nearness: 0 };
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const corners = positionOf(triangles, triangle);
    const nearness = nearnessAt(projected, corners, pixel);
    if (nearness > found.nearness) found = { front: corners, nearness };
  }
  return found;
}

/** The depth of a surface at a pixel. Infinite beside it. */
export function depthUnder(
  view: OrbitView,
  positions: ArrayLike<number>,
  triangles: Uint32Array,
  pixel: Pixel,
): number {
  return 1 / frontTriangle(projectVertices(view, positions), triangles, pixel).nearness;
}

/** The vertex that a click means: the closest corner of the front triangle under the pixel. */
export function pickVertex(
  view: OrbitView,
  positions: ArrayLike<number>,
  triangles: Uint32Array,
  pixel: Pixel,
): number | undefined {
  const projected = projectVertices(view, positions);
  const { pixels, depths } = projected;
  const { front } = frontTriangle(projected, triangles, pixel);

  let closest: number | undefined;
  let closestGap = front ? Infinity : REACH;
  for (const vertex of front ?? pixels.keys()) {
    const gap = Math.hypot(pixels[vertex].x - pixel.x, pixels[vertex].y - pixel.y);
    if (gap < closestGap && depths[vertex] > 0) [closest, closestGap] = [vertex, gap];
  }
  return closest;
}
