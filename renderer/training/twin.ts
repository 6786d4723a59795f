// A twin is a run with the same settings, seed included, but for the physics losses.
import type { TrainingSettings } from '../../core/learn/settings.ts';
import type { RunState } from '../../core/service/api/types.ts';

export function withoutPhysics(settings: TrainingSettings): TrainingSettings {
  return { ...settings, 'loss.ephys': 0, 'loss.mphys': 0 };
}

export function differingKeys(
  a: TrainingSettings,
  b: TrainingSettings,
): (keyof TrainingSettings)[] {
  return (Object.keys(a) as (keyof TrainingSettings)[]).filter((key) => a[key] !== b[key]);
}

export function usesPhysics(settings: TrainingSettings): boolean {
  return differingKeys(settings, withoutPhysics(settings)).length > 0;
}

/** The pair that this run is one of. */
export function twinsOf(
  run: RunState,
  runs: readonly RunState[],
): { physical: RunState; plain: RunState } | undefined {
  const other = runs.findLast(
    ({ settings }) =>
      usesPhysics(settings) !== usesPhysics(run.settings) &&
      differingKeys(withoutPhysics(settings), withoutPhysics(run.settings)).length === 0,
  );
  if (!other) return undefined;
  return usesPhysics(run.settings)
    ? { physical: run, plain: other }
    : { physical: other, plain: run };
}

/** Such as "12% lower". */
export function describeChange(value: number, baseline: number): string {
  const percent = Math.round(100 * (value / baseline - 1));
  if (percent === 0) return 'the same';
  return `${Math.abs(percent)}% ${percent < 0 ? 'lower' : 'higher'}`;
}
