import { LOSS_NAMES, LOSSES } from '../../core/learn/losses/registry.ts';
import type { TrainingSettings } from '../../core/learn/settings.ts';
import type { Losses, LossPoint } from '../../core/learn/training/run.ts';
import { rmsMillimetres } from '../../core/metrics/rms.ts';
import type { ChartMark, ChartSeries } from '../ui/chart.ts';

/** Adds a point in order. A resumed run repeats steps, and replaces what it repeats. */
export function withPoint(points: readonly LossPoint[], point: LossPoint): LossPoint[] {
  return [...points.filter(({ step }) => step < point.step), point];
}

/** The weight that a point keeps for each later one. */
const SMOOTHING = 0.8;

export interface LossView {
  /** In each loss's own unit, and not as a share of its value when its stage began. */
  readonly raw?: boolean;
  readonly smoothed?: boolean;
}

const isDrawn = ({ values }: ChartSeries): boolean =>
  values.some((value) => typeof value === 'number');

/** An exponential moving average without its starting bias, begun again in each stage. */
function smooth(
  values: ChartSeries['values'],
  points: readonly LossPoint[],
): ChartSeries['values'] {
  let [sum, weight] = [0, 0];
  return values.map((value, at) => {
    if (points[at].stage !== points[at - 1]?.stage) [sum, weight] = [0, 0];
    if (typeof value !== 'number') return value;
    [sum, weight] = [SMOOTHING * sum + value, SMOOTHING * weight + 1];
    return sum / weight;
  });
}

/** A solid line for each loss, and a dashed one for it on held-out frames, which is never smoothed. */
export function lossSeries(
  points: readonly LossPoint[],
  { raw, smoothed }: LossView = {},
): ChartSeries[] {
  return LOSS_NAMES.flatMap((name, at) => {
    const [label, color] = [LOSSES[name].title, `series-${at + 1}`];
    const column = (pick: (point: LossPoint) => Losses | undefined): ChartSeries['values'] =>
      points.map((point) => {
        // A stage that lacks this loss breaks the line; a point that skipped it does not.
        if (point.train[name] === undefined) return null;
        const value = (pick(point)?.[name] ?? 0) * (raw ? (point.scales?.[name] ?? 0) : 1);
        return value > 0 ? value : undefined;
      });
    const training = column(({ train }) => train);
    return [
      { label, color, values: smoothed ? smooth(training, points) : training },
      { label: `${label}, held out`, color, dashed: true, values: column((each) => each.heldOut) },
    ].filter(isDrawn);
  });
}

/** M_rms in mm on held-out frames: of rollouts and, before there are dynamics, of the embedding. */
export function errorSeries(points: readonly LossPoint[]): ChartSeries[] {
  const embeddingError = ({ stage, heldOut, scales }: LossPoint): number | undefined =>
    stage === 'embedding' && heldOut?.vert && scales?.vert
      ? rmsMillimetres(heldOut.vert * scales.vert, 1)
      : undefined;
  return [
    { label: 'Rollout, mm', color: 'learned', values: points.map((one) => one.rolloutError) },
    { label: 'Embedding, mm', color: 'muted', dashed: true, values: points.map(embeddingError) },
  ].filter(isDrawn);
}

/** M_rms in mm on held-out rollouts at the end of each round, against the frames trained on. */
export function dataCurve(points: readonly LossPoint[]): {
  frames: number[];
  series: ChartSeries[];
} {
  const ends = points.flatMap(({ round, rolloutError }) =>
    round ? { ...round, rolloutError } : [],
  );
  return {
    frames: ends.map(({ frames }) => frames),
    series: [
      { label: 'Your motions, mm', color: 'learned', values: ends.map((one) => one.rolloutError) },
      {
        label: 'Extra motions, mm',
        color: 'muted',
        dashed: true,
        values: ends.map((one) => one.extraError),
      },
    ].filter(isDrawn),
  };
}

export function stageMarks(settings: TrainingSettings): ChartMark[] {
  const marks: ChartMark[] = [];
  let x = 0;
  for (const stage of ['embedding', 'dynamics', 'joint'] as const) {
    const steps = settings[`steps.${stage}`];
    if (steps > 0) marks.push({ x, label: stage });
    x += steps;
  }
  return marks.length > 1 ? marks : [];
}
