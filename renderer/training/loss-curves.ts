import { LOSS_NAMES, LOSSES } from '../../core/learn/losses/registry.ts';
import type { TrainingSettings } from '../../core/learn/settings.ts';
import type { Losses, LossPoint } from '../../core/learn/training/run.ts';
import type { ChartMark, ChartSeries } from '../ui/chart.ts';

/** Adds a point in order. A resumed run repeats steps, and replaces what it repeats. */
export function withPoint(points: readonly LossPoint[], point: LossPoint): LossPoint[] {
  return [...points.filter(({ step }) => step < point.step), point];
}

/** A solid line for each loss, and a dashed one for it on held-out frames. */
export function lossSeries(points: readonly LossPoint[]): ChartSeries[] {
  return LOSS_NAMES.flatMap((name, at) => {
    const [label, color] = [LOSSES[name].title, `series-${at + 1}`];
    const column = (pick: (point: LossPoint) => Losses | undefined): ChartSeries['values'] =>
      points.map((point) => {
        // A stage that lacks this loss breaks the line; a point that skipped it does not.
        if (point.train[name] === undefined) return null;
        const value = pick(point)?.[name];
        return value !== undefined && value > 0 ? value : undefined;
      });
    return [
      { label, color, values: column(({ train }) => train) },
      { label: `${label}, held out`, color, dashed: true, values: column((each) => each.heldOut) },
    ].filter(({ values }) => values.some((value) => typeof value === 'number'));
  });
}

export function stageMarks(settings: TrainingSettings): ChartMark[] {
  const marks: ChartMark[] = [];
  let x = 0;
  for (const stage of ['embedding', 'dynamics', 'joint'] as const) {
    const steps = settings[`steps.${stage}`];
    if (steps > 0) marks.push({ x, label: stage });
    x += steps;
  }
  return marks;
}
