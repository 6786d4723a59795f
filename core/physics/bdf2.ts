// The second-order backward differentiation formula, written for positions alone. With a step h,
//
//   (x − 2x₁ + x₂) / h² = b + c,   b = 4/9 · a + 2/3 · b₁ − 1/9 · b₂,
//
// where a is the acceleration by the smooth forces at x, and c that by contact. Plain BDF2 would pass
// contact through b too, and would then throw the cloth back from an impact faster than it came. So
// contact is of first order, as Kane et al. (1999) treat it in Newmark's method.
import type { Workspace } from '../kernels/workspace.ts';
import { GRAVITY } from '../materials/parameters.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type Closed, perGrip } from '../scene/grasps/grips.ts';
import { vertexMasses } from './inertia.ts';
import type { FrameRequest, Integrator } from './integrator.ts';
import { Stepper, type StepReport } from './stepper.ts';
import type { FrameReport } from './step-solver.ts';
import { SubstepSolver } from './substep-solver.ts';

const NEW_FORCE_WEIGHT = 4 / 9;
/** m/s: the step is chosen to keep h² times the root mean square jerk below this. */
const ERROR_TOLERANCE = 0.01;
/** Steps a second. */
const SLOWEST_RATE = 60;
const FASTEST_RATE = 600;
/** From rest the forces change at once, and there is no earlier error to go by. */
const FIRST_RATE = 240;

export class Bdf2 implements Integrator {
  readonly state: Float64Array;
  readonly positions: Float64Array;
  /** One step before `positions`. */
  private readonly previous: Float64Array;
  /** b₁ and b₂. */
  private readonly smooth: Float64Array;
  private readonly earlierSmooth: Float64Array;
  /** b₁, but zero at a vertex in contact: what can be expected to go on. */
  private readonly trend: Float64Array;
  /** The steps of the last frame, and those wanted for the next. */
  private readonly counts: Float64Array;
  private readonly twoBack: Float64Array;
  private readonly coasting: Float64Array;
  private readonly contact: Float64Array;
  private readonly frameRate: number;
  private readonly massShares: Float64Array;
  private readonly solverFor: (closed: Closed) => SubstepSolver;
  private readonly stepper: Stepper;

  constructor(cloth: Cloth, workspace: Workspace) {
    const { length } = cloth.mesh.positions;
    this.state = new Float64Array(5 * length + 2);
    [this.positions, this.previous, this.smooth, this.earlierSmooth, this.trend, this.counts] = [
      0, 1, 2, 3, 4, 5,
    ].map((at) => this.state.subarray(at * length, (at + 1) * length));
    [this.twoBack, this.coasting, this.contact] = [0, 1, 2].map(() => new Float64Array(length));
    this.frameRate = cloth.frameRate;
    const masses = vertexMasses(cloth);
    const mass = masses.reduce((sum, part) => sum + part, 0);
    this.massShares = masses.map((part) => part / mass);
    const inertiaRate = (this.countFor(SLOWEST_RATE) * cloth.frameRate) ** 2 / NEW_FORCE_WEIGHT;
    this.solverFor = perGrip(
      cloth.grasps,
      (grasps) =>
        new SubstepSolver({ ...cloth, grasps }, workspace, inertiaRate, 1 / NEW_FORCE_WEIGHT),
    );
    this.stepper = new Stepper(cloth, workspace);
  }

  start(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>, isAtRest: boolean): void {
    const { positions, previous, smooth, earlierSmooth, trend } = this;
    this.state.fill(0);
    previous.set(twoBack);
    positions.set(oneBack);
    this.counts.set([1, this.countFor(FIRST_RATE)]);
    // The past of a cloth that was thrown up, and is now at its highest, is as smooth as its future.
    for (let at = 2; isAtRest && at < positions.length; at += 3) {
      smooth[at] = earlierSmooth[at] = trend[at] = -GRAVITY;
      previous[at] -= GRAVITY / (2 * this.frameRate ** 2);
    }
  }

  advance(request: FrameRequest): FrameReport {
    const [lastCount, count] = this.counts;
    const solver = this.solverFor(request.closed);
    const total = { converged: true, residual: 0, iterations: 0 };
    let error = 0;
    if (count !== lastCount) this.changeStep(lastCount, count);
    solver.forgetFactor();
    for (let index = 0; index < count; index++) {
      const report = this.solveStep(solver, request, index, count);
      error = Math.max(
        error,
        this.updateHistory(solver, count * this.frameRate, report.converged && !report.wasDivided),
      );
      total.converged &&= report.converged;
      total.residual = Math.max(total.residual, report.residual);
      total.iterations += report.iterations;
    }
    const rate = count * this.frameRate * Math.max(0.5, Math.sqrt(error / ERROR_TOLERANCE));
    this.counts.set([count, this.countFor(rate)]);
    return total;
  }

  private countFor(rate: number): number {
    return Math.ceil(Math.min(Math.max(rate || 0, SLOWEST_RATE), FASTEST_RATE) / this.frameRate);
  }

  /** Takes the history to another length of step. */
  private changeStep(lastCount: number, count: number): void {
    const { positions, previous, smooth, earlierSmooth, trend, frameRate } = this;
    const ratio = lastCount / count;
    const curving = (ratio * (ratio - 1)) / (2 * (lastCount * frameRate) ** 2);
    for (let at = 0; at < positions.length; at++) {
      previous[at] = positions[at] + ratio * (previous[at] - positions[at]) + curving * trend[at];
      earlierSmooth[at] = smooth[at] + ratio * (earlierSmooth[at] - smooth[at]);
    }
  }

  private solveStep(
    solver: SubstepSolver,
    { frame, hold }: FrameRequest,
    index: number,
    count: number,
  ): StepReport {
    const { positions, previous: oneBack, twoBack, coasting, smooth, earlierSmooth, trend } = this;
    const rate = count * this.frameRate;
    const stepSquared = rate ** -2;
    twoBack.set(oneBack);
    oneBack.set(positions);
    for (let at = 0; at < positions.length; at++) {
      const straight = 2 * oneBack[at] - twoBack[at];
      coasting[at] = straight + stepSquared * ((2 / 3) * smooth[at] - (1 / 9) * earlierSmooth[at]);
      positions[at] = straight + stepSquared * trend[at];
    }
    const rule = {
      inertiaRate: rate ** 2 / NEW_FORCE_WEIGHT,
      velocityRate: 1.5 * rate,
      lag: 1 / 3,
    };
    const frames = [frame - 1 + index / count, frame - 1 + (index + 1) / count] as const;
    const step = { twoBack, oneBack, coasting, ...rule, frames };
    solver.begin(step, positions);
    hold((index + 1) / count, oneBack, positions);
    return this.stepper.solve(solver, step, positions);
  }

  /** Returns the step's error estimate. A step that was not solved whole leaves no acceleration to go on. */
  private updateHistory(solver: SubstepSolver, rate: number, isSolved: boolean): number {
    const { positions, previous, twoBack, smooth, earlierSmooth, trend, contact, massShares } =
      this;
    if (!solver.contactAccelerations(positions, contact)) contact.fill(0);
    earlierSmooth.set(smooth);
    let squares = 0;
    for (let vertex = 0, at = 0; vertex < massShares.length; vertex++) {
      const touches = contact[at] !== 0 || contact[at + 1] !== 0 || contact[at + 2] !== 0;
      for (let axis = 0; axis < 3; axis++, at++) {
        const total = (positions[at] - 2 * previous[at] + twoBack[at]) * rate * rate;
        smooth[at] = isSolved ? total - NEW_FORCE_WEIGHT * contact[at] : 0;
        trend[at] = touches ? 0 : smooth[at];
        if (!touches) squares += massShares[vertex] * (smooth[at] - earlierSmooth[at]) ** 2;
      }
    }
    return Math.sqrt(squares) / rate;
  }
}
