import type { Workspace } from '../kernels/workspace.ts';
import type { Cloth } from '../scene/cloth.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import { collidersOf } from './collision/colliders.ts';
import { CollisionSolver } from './collision/collision-solver.ts';
import type { FrameReport, StepSolver } from './step-solver.ts';
import type { Step } from './step.ts';

/** A step that cannot be solved is halved, and so on down to this many times. */
const MOST_HALVINGS = 3;
/** A step that cannot be halved again has only more iterations left to try. */
const ITERATIONS_OF_LAST_RESORT = 1500;
/** m/s and m/s²: a cloth in contact that moves less than both is taken to be at rest. */
const [SLEEP_SPEED, SLEEP_ACCELERATION] = [0.003, 0.18];

export interface StepReport extends FrameReport {
  readonly wasDivided?: boolean;
}

function movesLess(from: Float64Array, to: Float64Array, distance: number): boolean {
  for (let at = 0; at < from.length; at++)
    if (!(Math.abs(to[at] - from[at]) < distance)) return false;
  return true;
}

/** Takes one step for either integrator, through collisions and whatever makes it hard to solve. */
export class Stepper {
  private readonly collisions?: CollisionSolver;
  /** After this frame no obstacle moves. */
  private readonly lastMovingFrame: number;

  constructor(cloth: Cloth, workspace: Workspace) {
    const colliders = collidersOf(cloth, workspace);
    if (colliders.length > 0) this.collisions = new CollisionSolver(colliders);
    this.lastMovingFrame = Math.max(
      0,
      ...cloth.obstacles.map(({ poses }) => poses.length / POSE_SIZE - 1),
    );
  }

  /** `solver` has begun on the step, and `positions` holds its guess, with the held vertices in place. */
  solve(solver: StepSolver, step: Step, positions: Float64Array, halvings: number = 0): StepReport {
    const mostIterations = halvings === MOST_HALVINGS ? ITERATIONS_OF_LAST_RESORT : undefined;
    const report =
      this.collisions?.solve(solver, step, positions, mostIterations) ??
      solver.solve(positions, { mostIterations });
    if (report.converged) {
      if (halvings === 0 && this.isAsleep(solver, step, positions)) positions.set(step.oneBack);
      return report;
    }
    if (halvings < MOST_HALVINGS)
      return this.solveInHalves(solver, step, positions, halvings, report.iterations);
    this.collisions?.holdBack(step, positions, solver.held);
    return report;
  }

  /** Two steps of backward Euler. Inertia is four times as stiff in each, and every move half as long. */
  private solveInHalves(
    solver: StepSolver,
    whole: Step,
    positions: Float64Array,
    halvings: number,
    iterations: number,
  ): StepReport {
    const rate = 2 * whole.velocityRate * (1 - whole.lag);
    const rule = { inertiaRate: rate ** 2, velocityRate: rate, lag: 0 };
    const [start, end] = whole.frames;
    const targets = positions.slice();
    const total = { converged: true, residual: 0, iterations, wasDivided: true };
    let twoBack = whole.oneBack.map((part, at) => (part + whole.twoBack[at]) / 2);
    let oneBack = whole.oneBack.slice();
    for (const share of [0.5, 1]) {
      const coasting = oneBack.map((part, at) => 2 * part - twoBack[at]);
      const frames = [
        start + (share - 0.5) * (end - start),
        start + share * (end - start),
      ] as const;
      const step = { twoBack, oneBack, coasting, ...rule, frames };
      positions.set(coasting);
      solver.begin(step, positions);
      for (const vertex of solver.held) {
        for (let at = 3 * vertex; at < 3 * vertex + 3; at++)
          positions[at] = targets[at] - (1 - share) * (targets[at] - whole.oneBack[at]);
      }
      solver.forgetFactor();
      const report = this.solve(solver, step, positions, halvings + 1);
      total.converged &&= report.converged;
      total.residual = Math.max(total.residual, report.residual);
      total.iterations += report.iterations;
      [twoBack, oneBack] = [oneBack, positions.slice()];
    }
    solver.forgetFactor();
    return total;
  }

  /** Smoothed friction lets a load creep, where real friction would hold it. So a cloth that only creeps stays put. */
  private isAsleep({ held }: StepSolver, step: Step, positions: Float64Array): boolean {
    const { twoBack, oneBack, velocityRate, lag, frames } = step;
    if (!this.collisions?.isTouching || frames[0] < this.lastMovingFrame) return false;
    const rate = velocityRate * (1 - lag);
    const distance = Math.min(SLEEP_SPEED / rate, SLEEP_ACCELERATION / rate ** 2);
    const isHeldStill = held.every((vertex) =>
      [0, 1, 2].every((axis) => positions[3 * vertex + axis] === oneBack[3 * vertex + axis]),
    );
    return (
      isHeldStill &&
      movesLess(oneBack, positions, distance) &&
      movesLess(twoBack, oneBack, distance)
    );
  }
}
