import type { LossName } from '../../core/learn/losses/registry.ts';
import type { LossPoint } from '../../core/learn/training/run.ts';
import type { RunState } from '../../core/service/api/types.ts';
import type { ChartSeries } from '../ui/chart.ts';

export interface ComparedRun {
  readonly run: RunState;
  /** A colour token of the theme. */
  readonly color: string;
}

export interface ComparisonChart {
  readonly x: number[];
  readonly xEnd: number;
  readonly series: ChartSeries[];
}

/** One loss on held-out frames, for each run that has it, by step. */
export function lossComparison(
  runs: readonly ComparedRun[],
  loss: LossName,
  pointsOf: (run: string) => readonly LossPoint[],
): ComparisonChart {
  const curves = runs.map(({ run, color }) => {
    const validated = pointsOf(run.name).filter(({ heldOut }) => heldOut);
    // A stage that lacks this loss breaks the line.
    const values = new Map(validated.map(({ step, heldOut }) => [step, heldOut?.[loss] || null]));
    return { label: run.name, color, values };
  });
  const x = [...new Set(curves.flatMap(({ values }) => [...values.keys()]))].sort((a, b) => a - b);
  return {
    x,
    xEnd: Math.max(1, ...runs.map(({ run }) => run.totalSteps)),
    series: curves
      .map(({ values, ...line }) => ({ ...line, values: x.map((step) => values.get(step)) }))
      .filter(({ values }) => values.some(Boolean)),
  };
}

/** The error of whole rollouts, for each run that is scored, by the second. */
export function errorComparison(runs: readonly ComparedRun[], frameRate: number): ComparisonChart {
  const curves = runs.flatMap(({ run, color }) => {
    const values = run.model?.evaluation?.errorOverTime.learned;
    return values ? [{ label: run.name, color, values }] : [];
  });
  const frames = Math.max(2, ...curves.map(({ values }) => values.length));
  const x = Array.from({ length: frames }, (_, frame) => frame / frameRate);
  return {
    x,
    xEnd: (frames - 1) / frameRate,
    series: curves.map((line) => ({ ...line, values: x.map((_, frame) => line.values.at(frame)) })),
  };
}
