import { type FrameReport, ITERATIONS_PER_FACTOR, StepSolver } from './step-solver.ts';

/**
 * A Newton step that turns the cloth also stretches it, to second order, and the next step takes
 * that back. So the first steps are taken whole, where a line search would cut them to a crawl.
 */
const FULL_NEWTON_STEPS = 2;

/** For a long step from a poor guess. It is solved when the force left over is small. */
export class NewtonSolver extends StepSolver {
  protected override minimise(
    positions: Float64Array,
    isWarm: boolean,
    mostIterations: number,
  ): FrameReport {
    const startEnergy = this.startFrom(positions);
    let iterations = isWarm ? 0 : this.takeFullNewtonSteps();
    if (!this.isSolved()) {
      this.refresh();
      if (this.takeLineSearchStep()) iterations++;
      // Full steps raised the energy, as on first touching an obstacle: restart with Armijo backtracking.
      if (!(this.current.energy <= startEnergy)) {
        this.startFrom(positions);
        this.refresh();
      }
    }
    for (let age = 1; !this.isSolved() && iterations < mostIterations; iterations++) {
      if (age === ITERATIONS_PER_FACTOR) {
        this.refresh();
        age = 0;
      }
      if (this.takeLineSearchStep()) age++;
      else if (age === 0) break;
      else age = ITERATIONS_PER_FACTOR;
    }
    positions.set(this.current.positions);
    return { converged: this.isSolved(), residual: this.current.residual, iterations };
  }

  private isSolved(): boolean {
    return this.current.residual <= this.tolerance;
  }

  private takeFullNewtonSteps(): number {
    let steps = 0;
    for (; steps < FULL_NEWTON_STEPS && !this.isSolved(); steps++) {
      // The guess is full of false stretch, and the last frame's stress is far nearer the truth.
      if (steps === 0) this.refresh(this.oneBack, this.oneBack);
      else this.refresh();
      this.searchDirection();
      this.tryStep(1);
      [this.current, this.other] = [this.other, this.current];
    }
    return steps;
  }
}
