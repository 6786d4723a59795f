import { InputError } from '../../errors/input-error.ts';
import type { Point } from '../../linalg/vector3.ts';
import { checkedVertices } from '../checked-vertices.ts';

export const MAX_OBSERVED_POINTS = 5_000_000;
/** More points of a cloud tell a few dozen modes nothing new. */
const MOST_USED = 500;
const DEFAULT_NOISE = 0.002;
/** m. Sensors write such numbers for a point that they did not see. */
const FURTHEST = 1e6;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export interface ObserveOptions {
  /** The vertex that each point is a marker on. Without it, the points are a cloud. */
  readonly vertices?: ArrayLike<number>;
  /** m: the points' standard deviation, or one along each of X, Y and Z. 2 mm unless given. */
  readonly noise?: number | ArrayLike<number>;
}

/** The points that were seen, and no missing one. */
export interface Observation {
  /** [point, 3] */
  readonly points: Float64Array;
  readonly vertices?: readonly number[];
  readonly noise: Point;
}

function isNumberList(values: unknown): values is ArrayLike<number> {
  if (ArrayBuffer.isView(values)) return typeof (values as Float32Array)[0] !== 'bigint';
  return Array.isArray(values) && values.every((value) => typeof value === 'number');
}

function checkedNoise(noise: number | ArrayLike<number>): Point {
  const parts = typeof noise === 'number' ? [noise, noise, noise] : noise;
  const [x, y, z] = isNumberList(parts) && parts.length === 3 ? Array.from(parts) : [NaN];
  if ([x, y, z].every((part) => part >= 0 && part < FURTHEST)) return [x, y, z];
  throw new InputError('The noise is one number or three, in metres, and none is negative.');
}

/** One from each of `count` equal runs, at no fixed place in it, which could be a column of a picture. */
function thinned(indices: readonly number[], count: number): readonly number[] {
  if (indices.length <= count) return indices;
  return Array.from(
    { length: count },
    (_, at) => indices[Math.floor(((at + ((at * GOLDEN_RATIO) % 1)) * indices.length) / count)],
  );
}

export function checkedObservation(
  points: ArrayLike<number>,
  { vertices, noise = DEFAULT_NOISE }: ObserveOptions,
  vertexCount: number,
): Observation {
  if (points?.length > 3 * MAX_OBSERVED_POINTS)
    throw new InputError(`An observation has at most ${MAX_OBSERVED_POINTS} points.`);
  if (!isNumberList(points) || points.length % 3 !== 0)
    throw new InputError('The points must be one flat list of numbers, with x, y, z for each.');
  const count = points.length / 3;
  if (vertices !== undefined && vertices?.length !== count)
    throw new InputError(`There are ${count} points, but ${vertices?.length ?? 0} vertices.`);
  const markers = vertices && checkedVertices(vertices, vertexCount);
  const seen: number[] = [];
  for (let point = 0, at = 0; point < count; point++, at += 3) {
    const size = Math.abs(points[at]) + Math.abs(points[at + 1]) + Math.abs(points[at + 2]);
    if (size < FURTHEST) seen.push(point);
  }
  const used = thinned(seen, MOST_USED);
  const kept = new Float64Array(3 * used.length);
  for (let at = 0; at < kept.length; at++)
    kept[at] = points[3 * used[Math.floor(at / 3)] + (at % 3)];
  return {
    points: kept,
    vertices: markers && used.map((point) => markers[point]),
    noise: checkedNoise(noise),
  };
}

/** No more than so many of its points. */
export function sampleOf({ points, vertices, noise }: Observation, count: number): Observation {
  const used = thinned([...Array(points.length / 3).keys()], count);
  return {
    points: Float64Array.from(used.flatMap((at) => [...points.subarray(3 * at, 3 * at + 3)])),
    vertices: vertices && used.map((at) => vertices[at]),
    noise,
  };
}
