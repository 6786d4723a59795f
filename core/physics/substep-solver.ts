import { GRAVITY } from '../materials/parameters.ts';
import {
  type FrameReport,
  ITERATIONS_PER_FACTOR,
  MOST_ITERATIONS,
  StepSolver,
} from './step-solver.ts';

/** A step that took this many iterations leaves the next to start from a new factor. */
const ITERATIONS_OF_STALE_FACTOR = 4;

/**
 * For a short step from a good guess, where an older factor of the Hessian still serves. It is solved
 * when the Newton decrement is small: when the force left over would hardly accelerate the cloth.
 * Force along a stiff thread then counts for little, since it moves nothing.
 */
export class SubstepSolver extends StepSolver {
  private readonly mass = this.energy.masses.reduce((sum, part) => sum + part, 0);
  private isStale = true;

  /** The next solve starts from a new factor, and so depends on nothing that came before. */
  forgetFactor(): void {
    this.isStale = true;
  }

  /** Writes the acceleration, in m/s², that contact gives at its weight in the solve. False if it gives none. */
  contactAccelerations(positions: Float64Array, out: Float64Array): boolean {
    const { kernel, masses, firstContact } = this.energy;
    const { positions: shape, gradient } = this.other;
    shape.set(positions);
    if (kernel.evaluate(this.oneBack, this.oneBack, shape, gradient, firstContact) === 0)
      return false;
    for (let vertex = 0, at = 0; vertex < masses.length; vertex++) {
      for (let axis = 0; axis < 3; axis++, at++) out[at] = -gradient[at] / masses[vertex];
    }
    this.air?.slowDown(out, masses);
    return true;
  }

  protected override minimise(positions: Float64Array, isWarm: boolean): FrameReport {
    const decrementOfWeight = (this.mass * GRAVITY ** 2) / this.inertiaRate;
    let isFresh = this.isStale || isWarm;
    this.startFrom(positions);
    if (isFresh) this.refresh();
    else this.memory.clear();
    for (let iterations = 0, age = 0; ; iterations++) {
      const slope = this.searchDirection();
      const residual = Math.sqrt(Math.abs(slope) / decrementOfWeight);
      const converged = residual <= this.tolerance;
      const hasMoved = !converged && iterations < MOST_ITERATIONS && this.takeLineSearchStep(slope);
      if (converged || iterations === MOST_ITERATIONS || (!hasMoved && isFresh && age === 0)) {
        this.isStale = iterations >= ITERATIONS_OF_STALE_FACTOR;
        positions.set(this.current.positions);
        // The last direction is paid for, and without it a slow motion would keep the guess's bias.
        for (let at = 0; converged && at < positions.length; at++) positions[at] -= this.direction[at];
        return { converged, residual, iterations };
      }
      if (hasMoved && ++age < ITERATIONS_PER_FACTOR) continue;
      this.refresh();
      [age, isFresh] = [0, true];
    }
  }
}
