import { positionOf } from '../../core/linalg/vector3.ts';
import type { Pixel, Projected } from '../../core/view/orbit-view.ts';
import { nearnessAt } from './pick-vertex.ts';

const CELL_PIXELS = 12;
/** A triangle hides a vertex only if it is nearer by this share. */
const DEPTH_SLACK = 1e-4;

/** The vertices on the screen that no triangle hides. */
export function visibleVertices(
  projected: Projected,
  triangles: Uint32Array,
  { width, height }: { width: number; height: number },
): number[] {
  const { pixels, depths } = projected;
  const cellOf = (value: number, most: number): number =>
    Math.floor(Math.max(0, Math.min(most, value)) / CELL_PIXELS);
  const columns = cellOf(width, width) + 1;
  const isOnScreen = ({ x, y }: Pixel): boolean => x >= 0 && x <= width && y >= 0 && y <= height;
  const visible = new Set(
    [...pixels.keys()].filter((at) => depths[at] > 0 && isOnScreen(pixels[at])),
  );
  const cells = Map.groupBy(
    visible,
    (at) => cellOf(pixels[at].y, height) * columns + cellOf(pixels[at].x, width),
  );

  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const corners = positionOf(triangles, triangle);
    const xs = corners.map((at) => cellOf(pixels[at].x, width));
    const ys = corners.map((at) => cellOf(pixels[at].y, height));
    for (let row = Math.min(...ys); row <= Math.max(...ys); row++) {
      for (let column = Math.min(...xs); column <= Math.max(...xs); column++) {
        for (const at of cells.get(row * columns + column) ?? []) {
          if (!visible.has(at) || corners.includes(at)) continue;
          if (nearnessAt(projected, corners, pixels[at]) * depths[at] > 1 + DEPTH_SLACK) {
            visible.delete(at);
          }
        }
      }
    }
  }
  return [...visible];
}
