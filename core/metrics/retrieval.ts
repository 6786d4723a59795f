import { InputError } from '../errors/input-error.ts';
import { type Frames, sumOfSquaredErrors } from './rms.ts';
import { vectorRows } from './vector-rows.ts';

export interface LabelledVectors {
  /** [item, dimension] */
  readonly vectors: Frames;
  /** One for each item. */
  readonly labels: readonly (string | number)[];
}

export interface RetrievalOptions {
  /** What is searched. Without it, each query searches all the other queries: leave-one-out. */
  readonly gallery?: LabelledVectors;
  /** K, of `atCutoff`. */
  readonly cutoff?: number;
}

export interface RetrievalScore {
  readonly ndcg: number;
  /** The expected nDCG of a ranking drawn at random. Over a whole ranking it is far above 0. */
  readonly chance: number;
}

export interface RetrievalScores {
  readonly whole: RetrievalScore;
  readonly atCutoff: RetrievalScore;
  readonly cutoff: number;
  /** How many queries were scored. One whose label the gallery lacks has no nDCG, and is left out. */
  readonly queries: number;
}

export const DEFAULT_CUTOFF = 10;

/**
 * How well nearness finds items of the same label, as normalised discounted cumulative gain
 * (Järvelin and Kekäläinen 2002).
 *
 * Each query ranks the gallery by Euclidean distance. An item of the query's label at rank r, from
 * 1, gains 1 / log₂(r + 1), and any other gains nothing. The sum over all ranks, or the first K, is
 * divided by that of the best possible ranking, and the result is the mean over the queries. Items
 * at equal distances share their ranks' gains equally, so the gallery's order does not matter.
 */
export function retrievalScores(
  queries: LabelledVectors,
  { gallery, cutoff = DEFAULT_CUTOFF }: RetrievalOptions = {},
): RetrievalScores {
  if (!Number.isInteger(cutoff) || cutoff < 1) {
    throw new RangeError(`The cut-off must be a whole number from 1, not ${cutoff}.`);
  }
  const searched = gallery ?? queries;
  const [queryRows, galleryRows] = [queries, searched].map(({ vectors, labels }) =>
    vectorRows(vectors, vectors.length / labels.length),
  );
  if (queryRows[0] && galleryRows[0] && queryRows[0].length !== galleryRows[0].length) {
    throw new RangeError('The queries and the gallery differ in dimension.');
  }
  const size = galleryRows.length - (gallery ? 0 : 1);
  const gainUpTo = cumulativeGains(size);
  const sums = [size, Math.min(cutoff, size)].map((depth) => ({ depth, ndcg: 0, chance: 0 }));
  let scored = 0;
  for (const [query, row] of queryRows.entries()) {
    const distances = Float64Array.from(galleryRows, (other) => sumOfSquaredErrors(row, other));
    if (!gallery) distances[query] = Infinity;
    const hits = distances.filter(
      (distance, item) => distance < Infinity && searched.labels[item] === queries.labels[query],
    );
    if (hits.length === 0) continue;
    scored++;
    const ranks = tiedRanks(distances.sort(), hits.sort());
    for (const sum of sums) {
      const gain = (rank: number): number => gainUpTo[Math.min(rank, sum.depth)];
      const best = gain(hits.length);
      for (const [from, to] of ranks) sum.ndcg += (gain(to) - gain(from)) / (to - from) / best;
      sum.chance += ((hits.length / size) * gain(size)) / best;
    }
  }
  if (scored === 0) throw new InputError('No frame has another of its label to be found.');
  const [whole, atCutoff] = sums.map(({ ndcg, chance }) => ({
    ndcg: ndcg / scored,
    chance: chance / scored,
  }));
  return { whole, atCutoff, cutoff, queries: scored };
}

/** At r, the gain of hits at all of the first r ranks. */
function cumulativeGains(size: number): Float64Array {
  const gains = new Float64Array(size + 1);
  for (let rank = 1; rank <= size; rank++) gains[rank] = gains[rank - 1] + 1 / Math.log2(rank + 1);
  return gains;
}

/** For each hit, how many distances are less, and how many are no greater. Both lists ascend. */
function tiedRanks(distances: Float64Array, hits: Float64Array): [from: number, to: number][] {
  let [from, to] = [0, 0];
  return Array.from(hits, (hit) => {
    while (distances[from] < hit) from++;
    while (distances[to] <= hit) to++;
    return [from, to];
  });
}
