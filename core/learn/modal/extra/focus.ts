// More of the extra motions go where the model is worst.
import type { Random } from '../../../linalg/random.ts';

/** So many imagined motions of the usual error temper each choice's own. */
const PRIOR_MOTIONS = 2;
const MOST_FAVOUR = 4;

/** A motion that was made by one of the choices, and the model's error on it before it was trained on it. */
export interface Trial {
  readonly choice: number;
  readonly error: number;
}

/** Each share, times its choice's mean error over the mean of all, to the power `focus`. */
export function focused(
  shares: readonly number[],
  trials: readonly Trial[],
  focus: number,
): number[] {
  const total = (some: readonly Trial[]): number => some.reduce((sum, { error }) => sum + error, 0);
  const usual = total(trials) / trials.length;
  return shares.map((share, at) => {
    if (!(usual > 0)) return share;
    const own = trials.filter(({ choice }) => choice === at);
    const ratio = (total(own) / usual + PRIOR_MOTIONS) / (own.length + PRIOR_MOTIONS);
    return share * Math.min(ratio ** focus, MOST_FAVOUR);
  });
}

/** `count` choices, each as often as its weight asks, to within one, and well mixed. */
export function choicesBy(weights: readonly number[], count: number, random: Random): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const phase = random.uniform();
  return Array.from({ length: count }, (_, at) => {
    let left = (total * (at + phase)) / count;
    const choice = weights.findIndex((weight) => (left -= weight) < 0);
    return { choice: choice < 0 ? weights.length - 1 : choice, order: random.uniform() };
  })
    .sort((a, b) => a.order - b.order)
    .map(({ choice }) => choice);
}
