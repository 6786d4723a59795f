import { along, type Point, positionOf, subtract } from '../../core/linalg/vector3.ts';
import { intervalAround } from '../../core/scene/motions/interval.ts';
import type { Observations } from '../../core/scene/observations/observations.ts';

/** Between rows that are further apart than this, a marker's place is not known. */
const LONGEST_STEP_SECONDS = 0.25;

export interface ShownMarker {
  readonly vertex: number;
  readonly point: Point;
}

/** Those seen in the rows on both sides of a frame, or in a row within half a frame of it. */
export function markersAt(
  { times, vertices, points }: Observations,
  frame: number,
  frameRate: number,
): ShownMarker[] {
  const time = frame / frameRate;
  const { before, after, share } = intervalAround(times, time);
  const [from, to] = [times[before], times[after]];
  const isBetween = from <= time && time <= to && to - from <= LONGEST_STEP_SECONDS;
  const nearRows = [before, after].filter((row) => Math.abs(times[row] - time) <= 0.5 / frameRate);
  return vertices.flatMap((vertex, marker) => {
    const inRow = (row: number): Point => positionOf(points, row * vertices.length + marker);
    const between = along(inRow(before), subtract(inRow(after), inRow(before)), share);
    const point = [...(isBetween ? [between] : []), ...nearRows.map(inRow)].find(
      ([x]) => !Number.isNaN(x),
    );
    return point ? { vertex, point } : [];
  });
}
