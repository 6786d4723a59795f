import type { EnergyTerm } from '../kernels/energy.ts';
import { addScaled, dot } from '../kernels/vectors64.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { LbfgsMemory } from '../linalg/lbfgs.ts';
import type { Cloth } from '../scene/cloth.ts';
import { ClothEnergy } from './cloth-energy.ts';
import { SINK_UNDER_WEIGHT } from './contact.ts';
import { Preconditioner } from './preconditioner.ts';

/**
 * A Newton step that turns the cloth also stretches it, to second order, and the next step takes
 * that back. So the first steps are taken whole, where a line search would cut them to a crawl.
 */
const FULL_NEWTON_STEPS = 2;
/** A factorisation costs about as much as five iterations with the old factor. */
const ITERATIONS_PER_FACTOR = 5;
const MOST_ITERATIONS = 3000;
const SUFFICIENT_DECREASE = 1e-4;
const SHORTEST_STEP = 1e-9;
const ENERGY_ROUNDING = 1e-11;

export interface FrameReport {
  readonly converged: boolean;
  /** The leftover force as a share of the cloth's weight: what the tolerance bounds. */
  readonly residual: number;
  readonly iterations: number;
}

interface SolveOptions {
  /** The guess comes from a solve of nearly the same problem. */
  readonly isWarm?: boolean;
  readonly tolerance?: number;
}

interface Iterate {
  readonly positions: Float64Array;
  readonly gradient: Float64Array;
  energy: number;
  residual: number;
}

/**
 * Minimises L_phys by L-BFGS around a Cholesky factor of the Hessian, renewed every few steps, after
 * Liu, Bouaziz and Kavan, "Quasi-Newton Methods for Real-Time Simulation" (2017).
 */
export class StepSolver {
  readonly held: readonly number[];
  private readonly hasObstacles: boolean;
  private readonly twoBack: Float64Array;
  readonly oneBack: Float64Array;
  private readonly workspace: Workspace;
  private readonly usualTolerance: number;
  private tolerance: number;
  private readonly energy: ClothEnergy;
  private readonly preconditioner: Preconditioner;
  private readonly memory: LbfgsMemory;
  private readonly direction: Float64Array;
  private current: Iterate;
  /** The iterate before `current`, and room for the one after. */
  private other: Iterate;

  constructor(cloth: Cloth, workspace: Workspace) {
    const shape = (): Float64Array => workspace.copy(Float64Array, cloth.mesh.positions);
    const iterate = (): Iterate => ({
      positions: shape(),
      gradient: shape(),
      energy: 0,
      residual: 0,
    });
    this.workspace = workspace;
    this.held = cloth.grasps.flatMap((grasp) => grasp.vertices);
    this.hasObstacles = cloth.obstacles.length > 0;
    this.tolerance = this.usualTolerance = cloth.tolerance;
    this.energy = new ClothEnergy(cloth, workspace);
    this.preconditioner = new Preconditioner(cloth, this.energy);
    this.memory = new LbfgsMemory(workspace, cloth.mesh.positions.length, ITERATIONS_PER_FACTOR);
    [this.twoBack, this.oneBack, this.direction] = [shape(), shape(), shape()];
    [this.current, this.other] = [iterate(), iterate()];
  }

  /** Starts on a frame, given the two before it. */
  begin(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>, frame: number): void {
    this.twoBack.set(twoBack);
    this.oneBack.set(oneBack);
    this.energy.setFrame(frame);
  }

  /** Where the cloth would go if nothing but obstacles acted on it. */
  guess(positions: Float64Array): void {
    const { oneBack, twoBack, direction: guess } = this;
    for (let at = 0; at < guess.length; at++) guess[at] = 2 * oneBack[at] - twoBack[at];
    this.energy.kernel.confine(guess, {
      from: oneBack,
      isFromFrameBefore: true,
      slack: SINK_UNDER_WEIGHT,
      growth: 1,
    });
    positions.set(guess);
  }

  setSeparations(elements: Omit<EnergyTerm, 'kind'>): void {
    this.energy.kernel.replace(this.energy.separations, elements);
  }

  residualOf(positions: Float64Array): number {
    this.startFrom(positions);
    return this.current.residual;
  }

  /** Improves the guess in `positions`, in place. Its grasped vertices stay where they are. */
  solve(
    positions: Float64Array,
    { isWarm = false, tolerance = this.usualTolerance }: SolveOptions = {},
  ): FrameReport {
    this.tolerance = tolerance;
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
    for (let age = 1; !this.isSolved() && iterations < MOST_ITERATIONS; iterations++) {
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

  private startFrom(positions: Float64Array): number {
    this.current.positions.set(positions);
    this.other.positions.set(positions);
    return this.evaluate(this.current);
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

  /** By default the stress is what the last step meant to reach, without its second-order error. */
  private refresh(
    from: Float64Array = this.other.positions,
    at: Float64Array = this.current.positions,
  ): void {
    this.preconditioner.refresh(this.oneBack, this.current.positions, { from, at });
    this.memory.clear();
  }

  /** Sets `direction`, and returns how steeply the energy falls against it. */
  private searchDirection(): number {
    this.direction.set(this.current.gradient);
    this.memory.applyInverseHessian(this.direction, (values) => this.preconditioner.solve(values));
    return dot(this.workspace, this.current.gradient, this.direction);
  }

  /** One iteration with Armijo backtracking. False if it finds nothing lower. */
  private takeLineSearchStep(): boolean {
    const { current, other } = this;
    const slope = this.searchDirection();
    for (let length = 1; slope > 0 && length > SHORTEST_STEP;) {
      const rise = this.tryStep(length) - current.energy;
      const isLevel = rise <= ENERGY_ROUNDING * Math.abs(current.energy);
      if (
        rise <= -SUFFICIENT_DECREASE * length * slope ||
        (isLevel && other.residual < current.residual)
      ) {
        this.memory.update(current.positions, other.positions, current.gradient, other.gradient);
        [this.current, this.other] = [other, current];
        return true;
      }
      const parabola = (slope * length) / (2 * (rise + slope * length));
      length *= parabola > 0.2 ? Math.min(parabola, 0.5) : 0.2;
    }
    other.positions.set(current.positions);
    return false;
  }

  private tryStep(length: number): number {
    addScaled(
      this.workspace,
      this.current.positions,
      -length,
      this.direction,
      this.other.positions,
    );
    if (this.hasObstacles) this.confineStep();
    return this.evaluate(this.other);
  }

  /** A step that slides along obstacles can be long, where one that ran into them would be cut short. */
  private confineStep(): void {
    const [from, to] = [this.current.positions, this.other.positions];
    this.energy.kernel.confine(to, {
      from,
      isFromFrameBefore: false,
      slack: SINK_UNDER_WEIGHT,
      growth: 3,
    });
    for (const vertex of this.held) to.set(from.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
  }

  private evaluate(iterate: Iterate): number {
    const { positions, gradient } = iterate;
    iterate.energy = this.energy.kernel.evaluate(this.twoBack, this.oneBack, positions, gradient);
    iterate.residual = Math.sqrt(dot(this.workspace, gradient, gradient)) / this.energy.weight;
    return iterate.energy;
  }
}
