import { GRAVITY } from '../materials/parameters.ts';
import { type FrameReport, ITERATIONS_PER_FACTOR, StepSolver } from './step-solver.ts';

/** A step that took this many iterations leaves the next to start from a new factor. */
const ITERATIONS_OF_STALE_FACTOR = 4;
/**
 * In a gentle motion the guess is within the tolerance already, but always errs the same way, which
 * would damp a swing or feed it. So a few iterations still try to leave only this share of its error.
 */
const LEAST_REDUCTION = 0.03;
const MOST_POLISHING = 15;
/** As a share of the tolerance. */
const NEGLIGIBLE = 0.01;

/**
 * For a short step from a good guess, where an older factor of the Hessian still serves. It is solved
 * when the Newton decrement is small: when the force left over would hardly accelerate the cloth.
 * Force along a stiff thread then counts for little, since it moves nothing.
 */
export class SubstepSolver extends StepSolver {
  private readonly mass = this.energy.masses.reduce((sum, part) => sum + part, 0);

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

  protected override minimise(
    positions: Float64Array,
    isWarm: boolean,
    mostIterations: number,
  ): FrameReport {
    const decrementOfWeight = (this.mass * GRAVITY ** 2) / this.inertiaRate;
    let isFresh = this.isStale || isWarm;
    this.startFrom(positions);
    if (isFresh) this.refresh();
    else this.memory.clear();
    let target = this.tolerance;
    for (let iterations = 0, age = 0; ; iterations++) {
      const slope = this.searchDirection();
      const residual = Math.sqrt(Math.abs(slope) / decrementOfWeight);
      if (iterations === 0 && !isWarm)
        target = Math.min(target, Math.max(LEAST_REDUCTION * residual, NEGLIGIBLE * target));
      const converged = residual <= this.tolerance;
      const isDone =
        residual <= target ||
        iterations === mostIterations ||
        (converged && iterations >= MOST_POLISHING);
      const hasMoved = !isDone && this.takeLineSearchStep(slope);
      if (isDone || (!hasMoved && (converged || (isFresh && age === 0)))) {
        this.isStale = iterations >= ITERATIONS_OF_STALE_FACTOR;
        positions.set(this.current.positions);
        return { converged, residual, iterations };
      }
      if (hasMoved && ++age < ITERATIONS_PER_FACTOR) continue;
      this.refresh();
      [age, isFresh] = [0, true];
    }
  }
}
