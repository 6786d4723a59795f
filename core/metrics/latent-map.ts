import type * as Druid from '@saehrimnir/druidjs';
import { InputError } from '../errors/input-error.ts';
import { Random } from '../linalg/random.ts';
import { type Frames, sumOfSquaredErrors } from './rms.ts';
import { vectorRows } from './vector-rows.ts';

export interface LatentMapOptions {
  readonly seed?: number;
  /** More vectors than this are thinned. The t-SNE is exact: time and memory go as its square. */
  readonly maxPoints?: number;
  /** Called after each iteration with the share done. */
  readonly onProgress?: (share: number) => void;
}

export interface LatentMap {
  /** Which of the vectors are on the map, ascending. */
  readonly indices: number[];
  /** [point, 2], within 0 to 1, and at one scale along both axes. */
  readonly points: Float32Array;
}

export const MAX_MAP_POINTS = 1000;
export const FEWEST_MAP_POINTS = 8;
const PERPLEXITY = 30;
const ITERATIONS = 500;
/** The usual learning rate: the points over 4 times the early exaggeration, which DruidJS has at 4. */
const POINTS_PER_LEARNING_RATE = 16;

/** At most `most` of 0 … count − 1, one from each equal stretch: a fixed stride could beat with a cycle. */
export function thinnedIndices(count: number, most: number, seed: number): number[] {
  const random = new Random(seed);
  const kept = Math.min(count, most);
  const start = (stretch: number): number => Math.floor((stretch * count) / kept);
  return Array.from(
    { length: kept },
    (_, stretch) => start(stretch) + random.integer(start(stretch + 1) - start(stretch)),
  );
}

/**
 * Lays [count, dimension] vectors out in a plane by t-SNE (van der Maaten and Hinton 2008). One seed
 * gives one map on one engine.
 */
export async function latentMap(
  latents: Frames,
  dimension: number,
  options?: LatentMapOptions,
): Promise<LatentMap> {
  // DruidJS is under the LGPL. This import keeps it a file of its own in a bundle.
  return latentMapWith(await import('@saehrimnir/druidjs'), latents, dimension, options);
}

/** The same, for a caller that loads DruidJS itself, such as a worker that is bundled as one file. */
export function latentMapWith(
  { TSNE }: typeof Druid,
  latents: Frames,
  dimension: number,
  { seed = 1, maxPoints = MAX_MAP_POINTS, onProgress }: LatentMapOptions = {},
): LatentMap {
  const rows = vectorRows(latents, dimension);
  const indices = thinnedIndices(rows.length, maxPoints, seed);
  if (indices.length < FEWEST_MAP_POINTS) {
    throw new InputError(
      `A latent map needs at least ${FEWEST_MAP_POINTS} frames, and has ${indices.length}.`,
    );
  }
  const tsne = new TSNE(relativeDistances(indices.map((index) => rows[index])), {
    metric: 'precomputed',
    d: 2,
    perplexity: Math.min(PERPLEXITY, (indices.length - 1) / 3),
    epsilon: indices.length / POINTS_PER_LEARNING_RATE,
    seed,
  });
  // It sizes its momentum by the input's width, here the number of points, and copies that each step.
  tsne._D = 2;
  let layout: Float64Array[] = [];
  let done = 0;
  for (layout of tsne.generator(ITERATIONS)) onProgress?.(++done / ITERATIONS);
  return { indices, points: inUnitSquare(layout) };
}

/**
 * Squared distances, each row less its nearest and over its mean. Neither changes the neighbours'
 * probabilities, but without them DruidJS divides 0 by 0 for a point far from a cluster of equal
 * ones, such as the frames of a cloth at rest.
 */
function relativeDistances(rows: readonly Frames[]): Float64Array[] {
  return rows.map((row, self) => {
    const distances = Float64Array.from(rows, (other) => sumOfSquaredErrors(row, other));
    const nearest = distances.reduce((a, b, at) => (at === self ? a : Math.min(a, b)), Infinity);
    const mean = distances.reduce((sum, distance) => sum + distance) / rows.length || 1;
    return distances.map((distance) => Math.max(distance - nearest, 0) / mean);
  });
}

function inUnitSquare(layout: readonly Float64Array[]): Float32Array {
  const ranges = [0, 1].map((axis) => {
    const values = layout.map((point) => point[axis]);
    return { low: Math.min(...values), high: Math.max(...values) };
  });
  const size = Math.max(...ranges.map(({ low, high }) => high - low)) || 1;
  return Float32Array.from(
    layout.flatMap((point) =>
      ranges.map(({ low, high }, axis) =>
        Math.max(0.5 + (point[axis] - (low + high) / 2) / size, 0),
      ),
    ),
  );
}
