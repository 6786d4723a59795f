import type { EnergyTerm } from '../kernels/energy.ts';
import { addScaled, dot } from '../kernels/vectors64.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { LbfgsMemory } from '../linalg/lbfgs.ts';
import type { Material } from '../materials/material.ts';
import type { Cloth } from '../scene/cloth.ts';
import { Air } from './air.ts';
import { ClothEnergy } from './cloth-energy.ts';
import { SINK_UNDER_WEIGHT } from './contact.ts';
import { gridViscosity } from './grid-viscosity.ts';
import { writeInertia } from './inertia.ts';
import { Preconditioner } from './preconditioner.ts';
import type { Step } from './step.ts';

/** A factorisation costs about as much as five iterations with the old factor. */
export const ITERATIONS_PER_FACTOR = 5;
/** A step that needs more is solved sooner in halves. */
const MOST_ITERATIONS = 300;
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
  readonly mostIterations?: number;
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
export abstract class StepSolver {
  readonly held: readonly number[];
  private readonly hasObstacles: boolean;
  private readonly twoBack: Float64Array;
  readonly oneBack: Float64Array;
  private readonly workspace: Workspace;
  protected readonly tolerance: number;
  protected readonly energy: ClothEnergy;
  private readonly preconditioner: Preconditioner;
  protected readonly memory: LbfgsMemory;
  protected readonly direction: Float64Array;
  protected current: Iterate;
  /** The iterate before `current`, and room for the one after. */
  protected other: Iterate;

  /** Of the latest step, in 1/s². */
  inertiaRate: number;
  protected isStale: boolean = true;
  protected readonly air?: Air;
  private readonly material: Material;

  /** `inertiaRate` is that of a typical step. */
  constructor(cloth: Cloth, workspace: Workspace, inertiaRate: number, contactWeight: number = 1) {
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
    this.tolerance = cloth.tolerance;
    this.inertiaRate = inertiaRate;
    this.material = cloth.material;
    this.air = Air.around(cloth);
    this.energy = new ClothEnergy(cloth, workspace, {
      contactWeight,
      air: this.air?.term,
      viscosity: gridViscosity(cloth),
    });
    this.preconditioner = new Preconditioner(cloth, this.energy, inertiaRate);
    this.memory = new LbfgsMemory(workspace, cloth.mesh.positions.length, ITERATIONS_PER_FACTOR);
    [this.twoBack, this.oneBack, this.direction] = [shape(), shape(), shape()];
    [this.current, this.other] = [iterate(), iterate()];
  }

  /** Starts on a step. `positions` holds a guess, which this keeps from passing into obstacles. */
  begin(step: Step, positions: Float64Array): void {
    const { energy, twoBack, oneBack, direction: guess } = this;
    const { inertiaRate, velocityRate, lag, frames } = step;
    const { damping, internalDamping = 0 } = this.material;
    this.inertiaRate = inertiaRate;
    twoBack.set(step.twoBack);
    oneBack.set(step.oneBack);
    energy.setFrame(frames[1], frames[0]);
    guess.set(positions);
    energy.kernel.beginStep([twoBack, oneBack, guess], step, internalDamping);
    energy.setWindRate(velocityRate);
    const inertia = energy.kernel.parametersOf(energy.terms[0]);
    writeInertia(inertia, energy.masses, inertiaRate, damping * velocityRate);
    // The inertia term is backward Euler's. It does another rule's work when given another past.
    const lagged = (lag * damping * velocityRate) / inertiaRate;
    for (let at = 0; lag !== 0 && at < twoBack.length; at++) {
      twoBack[at] = 2 * oneBack[at] - step.coasting[at] - lagged * (oneBack[at] - twoBack[at]);
    }
    this.energy.kernel.confine(guess, {
      from: oneBack,
      isFromFrameBefore: true,
      slack: SINK_UNDER_WEIGHT,
      growth: 1,
    });
    this.air?.prepare(energy.kernel, step, guess);
    positions.set(guess);
  }

  /** Improves the guess in `positions`, in place. Its grasped vertices stay where they are. */
  solve(
    positions: Float64Array,
    { isWarm = false, mostIterations = MOST_ITERATIONS }: SolveOptions = {},
  ): FrameReport {
    return this.minimise(positions, isWarm, mostIterations);
  }

  protected abstract minimise(
    positions: Float64Array,
    isWarm: boolean,
    mostIterations: number,
  ): FrameReport;

  /** The next solve starts from a new factor, and so depends on nothing that came before. */
  forgetFactor(): void {
    this.isStale = true;
  }

  /** The inverse of each vertex's inertia in this step, in m/N. It is 0 where the vertex is held. */
  compliances(): Float64Array {
    const compliances = this.energy.masses.map((mass) => 1 / (mass * this.inertiaRate));
    for (const vertex of this.held) compliances[vertex] = 0;
    return compliances;
  }

  setSeparations(elements: Omit<EnergyTerm, 'kind'>): void {
    this.energy.kernel.replace(this.energy.separations, elements);
  }

  protected startFrom(positions: Float64Array): number {
    this.current.positions.set(positions);
    this.other.positions.set(positions);
    return this.evaluate(this.current);
  }

  /** By default the stress is what the last step meant to reach, without its second-order error. */
  protected refresh(
    from: Float64Array = this.other.positions,
    at: Float64Array = this.current.positions,
  ): void {
    this.preconditioner.refresh(this.oneBack, this.current.positions, { from, at });
    this.memory.clear();
  }

  /** Sets `direction`, and returns how steeply the energy falls against it. */
  protected searchDirection(): number {
    this.direction.set(this.current.gradient);
    this.memory.applyInverseHessian(this.direction, (values) => this.preconditioner.solve(values));
    return dot(this.workspace, this.current.gradient, this.direction);
  }

  /** One iteration with Armijo backtracking. False if it finds nothing lower. */
  protected takeLineSearchStep(slope: number = this.searchDirection()): boolean {
    const { current, other } = this;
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

  protected tryStep(length: number): number {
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
