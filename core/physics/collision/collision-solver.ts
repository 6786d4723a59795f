import type { Proximities } from '../../kernels/collision-detector.ts';
import type { FrameReport, StepSolver } from '../step-solver.ts';
import type { Step } from '../step.ts';
import type { Collider } from './colliders.ts';
import { SeparationSet, type StepFacts, targetOf } from './separation-set.ts';

/** A spring grows this much stiffer each time that it fails. */
const STIFFENING = 4;
/** A pair that ends within this share of its target needs another round. */
const TOO_CLOSE = 0.3;
/** The same, for a pair that had no spring. */
const UNGUARDED = 0.6;
const MOST_ROUNDS = 10;

/**
 * Solves a step so that no triangle passes through the cloth or an obstacle. Each pair of elements
 * that would meet gets a one-sided spring, and the step is solved again until continuous collision
 * detection finds nothing more. This follows the constraint refinement of Otaduy et al., "Implicit
 * Contact Handling for Deformable Objects" (2009), with penalties.
 */
export class CollisionSolver {
  private readonly colliders: readonly Collider[];
  private readonly springs = new SeparationSet();

  constructor(colliders: readonly Collider[]) {
    this.colliders = colliders;
  }

  /** Whether any pair was close in the last step. */
  get isTouching(): boolean {
    return this.springs.size > 0;
  }

  /** As `solver.solve`, once that has begun on this step. Where it does not converge, elements may have crossed. */
  solve(
    solver: StepSolver,
    step: Step,
    positions: Float64Array,
    mostIterations?: number,
  ): FrameReport {
    const { springs } = this;
    const facts: StepFacts = {
      oneBack: step.oneBack,
      compliances: solver.compliances(),
      rate: step.velocityRate * (1 - step.lag),
    };
    for (const collider of this.colliders) collider.begin(step.frames);
    springs.clear();
    this.forEachPair(step, positions, (collider, pair) => springs.put(collider, pair, facts, 1));
    for (let round = 0, iterations = 0; ; round++) {
      solver.setSeparations(springs.elements);
      const report = solver.solve(positions, { isWarm: round > 0, mostIterations });
      iterations += report.iterations;
      if (!report.converged) return { ...report, iterations };
      const frictionStands = round > 0 || springs.updateFriction(positions);
      let isClear = true;
      this.forEachPair(step, positions, (collider, pair) => {
        const isKnown = springs.has(collider, pair);
        const hasFailed =
          pair.endDistance < (isKnown ? TOO_CLOSE : UNGUARDED) * targetOf(pair, facts.rate);
        if (hasFailed || !isKnown) springs.put(collider, pair, facts, STIFFENING);
        isClear &&= !hasFailed;
      });
      if (isClear && frictionStands) return { ...report, iterations };
      if (round === MOST_ROUNDS) return { converged: false, residual: 1, iterations };
    }
  }

  /**
   * The last resort: whatever still collides stays where it was a step ago, which was clear. It
   * cannot help where a grasp or a moving obstacle forces the collision.
   */
  holdBack(step: Step, positions: Float64Array, held: readonly number[]): void {
    const stopped = new Set(held);
    for (let count = -1; count < stopped.size;) {
      count = stopped.size;
      this.forEachPair(step, positions, (_, pair) => {
        for (let corner = 0; pair.endDistance === 0 && corner < 4; corner++) {
          const vertex = pair.vertex(corner);
          if (stopped.has(vertex) || (vertex === 0 && pair.weight(corner) === 0)) continue;
          stopped.add(vertex);
          positions.set(step.oneBack.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
        }
      });
    }
  }

  private forEachPair(
    { oneBack }: Step,
    positions: Float64Array,
    visit: (collider: Collider, pair: Proximities) => void,
  ): void {
    for (const collider of this.colliders) {
      const pairs = collider.find(oneBack, positions);
      for (let index = 0; index < pairs.count; index++) {
        pairs.select(index);
        visit(collider, pairs);
      }
    }
  }
}
