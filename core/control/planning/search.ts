// Levenberg–Marquardt on a plan's keys, with derivatives by finite differences.
import type { KeyedMotion } from './keyed-motion.ts';
import type { Limits } from './limits.ts';
import { costOf, LinearProblem, type Outcome } from './linear-problem.ts';
import { distanceOf, type Predictor } from './predictors.ts';

/** The miss, in metres, that is as bad as an acceleration of 1 m/s². The gentlest is tried first. */
const GENTLENESS = [0.02, 0.005, 0.001];
/** A rougher plan is taken only if it has less than this share of the miss. */
const WORTH_ROUGHNESS = 0.75;
/** m */
const HUBER_SCALE = 0.05;
const ROUNDS = 10;
export const MOST_ROUNDS = ROUNDS * GENTLENESS.length;
/** m: the step of the finite differences. */
const NUDGE = 0.002;
/** Each round tries these multiples of the damping. */
const DAMPINGS = [0.1, 1, 10];
const FIRST_DAMPING = 0.01;
/** A descent ends once two rounds in a row have lowered the cost by less than this share. */
const LEAST_GAIN = 0.01;

export interface PlanSearch {
  readonly motion: KeyedMotion;
  readonly limits: Limits;
  readonly predict: Predictor;
  /** m: the miss that counts as reaching the goal. */
  readonly tolerance: number;
}

/** [key, moving grasp, 3], with the grasps still before the start and after the last key. */
function accelerations({ times, size }: KeyedMotion, plan: Float64Array): Float64Array {
  const width = size / times.length;
  const offsetAt = (at: number): number => (at < 0 ? 0 : plan[at < size ? at : at - width]);
  return Float64Array.from({ length: size + width }, (_, after) => {
    const at = after - width;
    return (offsetAt(at + width) - 2 * offsetAt(at) + offsetAt(at - width)) / times[0] ** 2;
  });
}

/** The pseudo-Huber loss, so that a far goal pulls no harder against the limits than a near one. */
function huberWeight(miss: number): number {
  return Math.sqrt(2 / (1 + Math.hypot(1, miss / HUBER_SCALE)));
}

function outcomesOf(
  { motion, limits, predict }: PlanSearch,
  gentleness: number,
  plans: Float64Array[],
): Outcome[] {
  const asMean = (values: Float64Array, weight: number): Float64Array =>
    values.map((value) => weight * value * Math.sqrt(3 / values.length));
  return predict(plans).map((misses, at) => ({
    residuals: Float64Array.from([
      ...asMean(misses, huberWeight(distanceOf(misses) / 1000)),
      ...asMean(accelerations(motion, plans[at]), gentleness),
    ]),
    samples: limits.sample(plans[at]),
  }));
}

function* descend(
  search: PlanSearch,
  gentleness: number,
  plan: Float64Array,
): Generator<void, Float64Array> {
  const { limits } = search;
  for (let round = 0, stalls = 0, damping = FIRST_DAMPING; round < ROUNDS && stalls < 2; round++) {
    const nudged = Array.from(plan, (offset, at) => plan.with(at, offset + NUDGE));
    const [base, ...others] = outcomesOf(search, gentleness, [plan, ...nudged]);
    const problem = new LinearProblem(limits, base, others, NUDGE);
    const trials = DAMPINGS.map((factor) =>
      problem.solve(factor * damping).map((change, at) => plan[at] + change),
    );
    const costs = outcomesOf(search, gentleness, trials).map((one) => costOf(limits, one));
    const best = costs.indexOf(Math.min(...costs));
    const gain = 1 - costs[best] / costOf(limits, base);
    stalls = gain > LEAST_GAIN ? 0 : stalls + 1;
    if (gain > 0) plan = trials[best];
    damping = Math.max(damping * (gain > 0 ? DAMPINGS[best] : 300), 1e-6);
    yield;
  }
  return limits.enforce(plan);
}

/** Yields after each round, and returns the gentlest plan that comes near the goal, or else the nearest. */
export function* searchPlan(search: PlanSearch): Generator<void, Float64Array> {
  let best: { plan: Float64Array; miss: number } = {
    plan: new Float64Array(search.motion.size),
    miss: Infinity,
  };
  let { plan } = best;
  for (const gentleness of GENTLENESS) {
    plan = yield* descend(search, gentleness, plan);
    const miss = distanceOf(search.predict([plan])[0]) / 1000;
    const arrives = miss <= search.tolerance && best.miss > search.tolerance;
    if (arrives || miss < WORTH_ROUGHNESS * best.miss) best = { plan, miss };
    // The rest of the tolerance is for the model's own error.
    if (best.miss <= search.tolerance / 2) break;
  }
  return best.plan;
}
