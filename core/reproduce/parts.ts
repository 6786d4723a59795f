import { type Plan, planComparisons } from './comparisons.ts';
import type { Scale } from './scales.ts';
import type { Trial } from './trial.ts';

export const ROBOT = 'robot';

export const keyOf = ({ subject, model }: Trial): string => `${subject.name}, ${model}`;

export function distinctTrials(plan: Plan): Trial[] {
  const rows = Object.values(plan).flat(2);
  return [...new Map(rows.map(({ trial }) => [keyOf(trial), trial])).values()];
}

/** The names of the parts that share no file, and so can run side by side. */
export function partsOf(scale: Scale): string[] {
  return [
    ...new Set(distinctTrials(planComparisons(scale)).map(({ subject }) => subject.name)),
    ROBOT,
  ];
}
