// One round's picture of the search, in which the misses and the limits' samples are linear in the
// plan. The limits keep their corners, so that a step can see those that it is about to pass.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Limits } from './limits.ts';

/** The miss, in metres, that is as bad as using up a limit's margin at one moment. */
const LIMIT_WEIGHT = 0.015;
const NEWTON_STEPS = 10;
const HALVINGS = 12;

/** The numbers whose squares a plan should make small, and what `Limits.sample` gives for it. */
export interface Outcome {
  readonly residuals: Float64Array;
  readonly samples: Float64Array;
}

const squaredLength = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + value ** 2, 0);

export function costOf(limits: Limits, { residuals, samples }: Outcome): number {
  const excess = limits.excesses(samples).reduce((sum, { amount }) => sum + amount ** 2, 0);
  const cost = squaredLength(residuals) + LIMIT_WEIGHT ** 2 * excess;
  return Number.isNaN(cost) ? Infinity : cost;
}

/** Half the cost's second and first derivatives. Only the lower triangle is filled. */
interface NormalEquations {
  readonly curvature: Float64Array[];
  readonly gradient: Float64Array;
}

function addRow({ curvature, gradient }: NormalEquations, row: Float64Array, value: number): void {
  for (let at = 0; at < row.length; at++) {
    if (row[at] === 0) continue;
    gradient[at] += row[at] * value;
    for (let other = 0; other <= at; other++) curvature[at][other] += row[at] * row[other];
  }
}

export class LinearProblem {
  private readonly limits: Limits;
  private readonly base: Outcome;
  /** For each residual and each sample, its slope by each number of the plan. */
  private readonly slopes: Record<keyof Outcome, Float64Array[]>;
  private readonly ofResiduals: NormalEquations;

  /** `nudged` has the outcome of moving each number of the plan by `nudge`. */
  constructor(limits: Limits, base: Outcome, nudged: readonly Outcome[], nudge: number) {
    const slopesOf = (key: keyof Outcome): Float64Array[] =>
      Array.from(base[key], (value, at) => {
        const row = new Float64Array(nudged.length);
        for (let part = 0; part < row.length; part++)
          row[part] = (nudged[part][key][at] - value) / nudge;
        return row;
      });
    const zeros = (): Float64Array => new Float64Array(nudged.length);
    this.limits = limits;
    this.base = base;
    this.slopes = { residuals: slopesOf('residuals'), samples: slopesOf('samples') };
    this.ofResiduals = { curvature: nudged.map(zeros), gradient: zeros() };
    for (const row of this.slopes.residuals) addRow(this.ofResiduals, row, 0);
  }

  /** The change of plan with the least cost, plus `damping` times its squared length. */
  solve(damping: number): Float64Array {
    const priced = (change: Float64Array): { change: Float64Array; cost: number } => ({
      change,
      cost: costOf(this.limits, this.outcomeOf(change)) + damping * squaredLength(change),
    });
    let best = priced(new Float64Array(this.ofResiduals.gradient.length));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { change, cost } = best;
      const direction = this.newtonStep(change, damping);
      for (let halving = 0; halving < HALVINGS && !(best.cost < cost); halving++)
        best = priced(change.map((part, at) => part - direction[at] / 2 ** halving));
      if (!(best.cost < cost)) return change;
      if (best.cost > 0.999 * cost) break;
    }
    return best.change;
  }

  private outcomeOf(change: Float64Array): Outcome {
    const [residuals, samples] = (['residuals', 'samples'] as const).map((key) =>
      this.base[key].map((value, at) => {
        const row = this.slopes[key][at];
        for (let part = 0; part < row.length; part++) value += row[part] * change[part];
        return value;
      }),
    );
    return { residuals, samples };
  }

  private newtonStep(change: Float64Array, damping: number): number[] {
    const { ofResiduals, slopes: all } = this;
    const { residuals, samples } = this.outcomeOf(change);
    const equations = {
      curvature: ofResiduals.curvature.map((row, at) => row.with(at, row[at] + damping)),
      gradient: change.map((part, at) =>
        all.residuals.reduce((sum, row, one) => sum + row[at] * residuals[one], damping * part),
      ),
    };
    for (const { amount, slopes } of this.limits.excesses(samples)) {
      const row = new Float64Array(change.length);
      for (const [sample, slope] of slopes) {
        for (let at = 0; at < row.length; at++)
          row[at] += LIMIT_WEIGHT * slope * all.samples[sample][at];
      }
      addRow(equations, row, LIMIT_WEIGHT * amount);
    }
    const { curvature, gradient } = equations;
    const whole = curvature.map((row, at) =>
      row.map((value, other) => (other > at ? curvature[other][at] : value)),
    );
    return new CholeskyDecomposition(new Matrix(whole))
      .solve(Matrix.columnVector(gradient))
      .to1DArray();
  }
}
