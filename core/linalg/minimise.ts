import { addScaled, dot } from '../kernels/vectors64.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { LbfgsMemory } from './lbfgs.ts';

const MEMORY = 30;
const FIRST_STEP = 0.1;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_HALVINGS = 20;

export interface Objective {
  valueAt(point: Float64Array): number;
  /** Called only for the point last given to `valueAt`. */
  gradientAt(point: Float64Array): Float64Array;
}

/** Plain L-BFGS for a small problem whose variables are of about unit size. It never goes uphill. */
export function minimise(
  workspace: Workspace,
  objective: Objective,
  start: Float64Array,
  mostIterations: number,
): { point: Float64Array; iterations: number } {
  const memory = new LbfgsMemory(workspace, start.length, MEMORY);
  const arrays = Array.from({ length: 5 }, () => workspace.copy(Float64Array, start));
  const [point, gradient, trial, trialGradient, direction] = arrays;
  let value = objective.valueAt(point);
  gradient.set(objective.gradientAt(point));
  const firstGain = FIRST_STEP / Math.sqrt(dot(workspace, gradient, gradient));
  let iterations = 0;
  for (; iterations < mostIterations; iterations++) {
    direction.set(gradient);
    memory.applyInverseHessian(direction, (values) =>
      addScaled(workspace, values, (memory.initialScale() ?? firstGain) - 1, values),
    );
    const slope = dot(workspace, gradient, direction);
    let lower: number | undefined;
    for (let halving = 0; slope > 0 && halving < MOST_HALVINGS && lower === undefined; halving++) {
      addScaled(workspace, point, -(0.5 ** halving), direction, trial);
      const reached = objective.valueAt(trial);
      if (reached < value - SUFFICIENT_DECREASE * 0.5 ** halving * slope) lower = reached;
    }
    if (lower === undefined) break;
    trialGradient.set(objective.gradientAt(trial));
    memory.update(point, trial, gradient, trialGradient);
    point.set(trial);
    gradient.set(trialGradient);
    value = lower;
  }
  const result = { point: point.slice(), iterations };
  workspace.free(...arrays);
  memory.free();
  return result;
}
