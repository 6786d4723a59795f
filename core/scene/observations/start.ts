// Where the markers begin, beside the shape that their sequence begins in.
import { length, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { boundingBox } from '../../mesh/measure.ts';
import type { SceneWarning } from '../warnings.ts';
import type { Observations } from './observations.ts';

/** Of the cloth's size. A marker is seldom exactly on its vertex. */
const START_SLACK = 0.1;
/** Until a marker is first seen, it may have fallen freely and been carried this fast, in m/s. */
const CARRYING_SPEED = 1;
const GRAVITY = 9.81;
/** Later than this, a marker's first sighting may not be of frame 0. */
const LATE_SECONDS = 0.1;

export interface FirstSighting {
  readonly marker: number;
  readonly time: number;
  readonly point: Vector3;
}

/** Of those markers that are ever seen. */
export function firstSightings({
  times,
  points,
}: Pick<Observations, 'times' | 'points'>): FirstSighting[] {
  const count = points.length / (3 * times.length);
  return Array.from({ length: count }).flatMap((_, marker) => {
    const row = times.findIndex((_time, at) => !Number.isNaN(points[3 * (at * count + marker)]));
    return row < 0
      ? []
      : { marker, time: times[row], point: positionOf(points, row * count + marker) };
  });
}

/** Moves each marker's path so that it is first seen on its vertex. */
export function startedAt(observations: Observations, start: Float64Array): Observations {
  const { vertices, points } = observations;
  const shifts = new Float64Array(3 * vertices.length);
  for (const { marker, point } of firstSightings(observations)) {
    shifts.set(subtract(positionOf(start, vertices[marker]), point), 3 * marker);
  }
  return { ...observations, points: points.map((part, at) => part + shifts[at % shifts.length]) };
}

export function lateStartWarnings(observations: Observations, path: string): SceneWarning[] {
  const latest = Math.max(...firstSightings(observations).map(({ time }) => time));
  if (latest <= LATE_SECONDS) return [];
  const message = `${path}: a marker is first seen after ${Number(latest.toFixed(2))} s, and "relative" takes that for its place in frame 0. This is wrong if the cloth had moved by then.`;
  return [{ kind: 'late-markers', message }];
}

/** Judged by the median marker, so that outliers cause none. */
export function farStartWarnings(
  observations: Observations,
  start: Float64Array,
  path: string,
): SceneWarning[] {
  const slack = START_SLACK * length(boundingBox(start).size) + 3 * length(observations.noise);
  const starts = firstSightings(observations).map(({ marker, time, point }) => {
    const distance = length(subtract(point, positionOf(start, observations.vertices[marker])));
    const seconds = Math.max(0, time);
    const reach = CARRYING_SPEED * seconds + (GRAVITY * seconds ** 2) / 2;
    return { distance, excess: distance - reach - slack };
  });
  const { distance, excess } = starts.sort((a, b) => a.excess - b.excess)[starts.length >> 1];
  if (excess <= 0) return [];
  const message = `${path}: its markers start about ${Number(distance.toPrecision(2))} m from their vertices. Check "scale", "up" and "markers", or set "relative": true.`;
  return [{ kind: 'far-markers', message }];
}
