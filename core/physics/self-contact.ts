import { CollisionDetector, type Proximity } from '../kernels/collision-detector.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { medianSplitTree } from '../mesh/median-split-tree.ts';
import { sidesByEdge } from '../mesh/topology.ts';
import { type Cloth, DEFAULT_THICKNESS } from '../scene/cloth.ts';
import { vertexMasses } from './inertia.ts';
import type { FrameReport, StepSolver } from './step-solver.ts';

/** A separation starts this many times stiffer than the inertia of what it parts. */
const STIFFNESS = 8;
/** And grows so much stiffer each time that it fails. */
const STIFFENING = 4;
/** A pair that ends within this share of its gap needs another round. */
const TOO_CLOSE = 0.3;
const MOST_ROUNDS = 24;
/** Rounds that only look for the contacts are solved this many times more loosely. */
const LOOSE = 10;

interface Separation {
  readonly proximity: Proximity;
  readonly stiffness: number;
}

/**
 * Solves a step so that the cloth does not pass through itself. Each pair of elements that would
 * meet gets a one-sided spring, on the side that it came from, and the step is solved again until
 * continuous collision detection finds nothing more. This follows the constraint refinement
 * of Otaduy et al., "Implicit Contact Handling for Deformable Objects" (2009), with penalties.
 */
export class SelfContact {
  private readonly detector: CollisionDetector;
  private readonly masses: Float64Array;
  private readonly tolerance: number;
  private readonly separations = new Map<number, Separation>();

  constructor(cloth: Cloth, workspace: Workspace) {
    const { mesh, thickness = DEFAULT_THICKNESS } = cloth;
    const vertexOwners = new Set(
      new Map(Array.from(mesh.triangles, (vertex, corner) => [vertex, corner])).values(),
    );
    const edgeOwners = new Set(
      Array.from(sidesByEdge(mesh.triangles).values(), ([corner]) => corner),
    );
    this.detector = new CollisionDetector(
      workspace,
      { ...mesh, tree: medianSplitTree(mesh), vertexOwners, edgeOwners },
      thickness,
    );
    this.masses = vertexMasses(cloth);
    this.tolerance = cloth.tolerance;
  }

  /** As `solver.solve`, whose frames before must be filled. */
  solve(solver: StepSolver, positions: Float64Array): FrameReport {
    const { detector, separations } = this;
    separations.clear();
    let proximities = detector.proximities(solver.oneBack, positions);
    let iterations = 0;
    let isTight = proximities.length === 0;
    for (let round = 0; ; round++) {
      for (const proximity of proximities) this.separate(proximity, round > 0, solver.inertiaRate);
      solver.setSeparations(this.elements());
      const report = solver.solve(positions, {
        isWarm: round > 0,
        tolerance: this.tolerance * (isTight ? 1 : LOOSE),
      });
      iterations += report.iterations;
      proximities = detector.proximities(solver.oneBack, positions);
      const isClear = proximities.every(({ distance, gap }) => distance > TOO_CLOSE * gap);
      if (isClear && report.residual <= this.tolerance) return { ...report, iterations };
      if (round === MOST_ROUNDS || (isClear && isTight))
        return this.holdBack(solver, positions, proximities, iterations);
      isTight = isClear || round === MOST_ROUNDS - 1;
      // New springs would undo the work that is done, so only trouble adds any.
      if (isClear) proximities = [];
    }
  }

  private separate(proximity: Proximity, hasBeenTried: boolean, inertiaRate: number): void {
    const { key, vertices, weights, distance, gap } = proximity;
    const earlier = this.separations.get(key);
    const hasFailed = hasBeenTried && distance <= TOO_CLOSE * gap;
    if (earlier && !hasFailed) return;
    const give = vertices.reduce(
      (sum, vertex, at) => sum + weights[at] ** 2 / (this.masses[vertex] * inertiaRate),
      0,
    );
    this.separations.set(key, {
      proximity,
      stiffness: earlier ? STIFFENING * earlier.stiffness : STIFFNESS / give,
    });
  }

  private elements(): { vertices: number[]; parameters: number[] } {
    const elements = { vertices: [] as number[], parameters: [] as number[] };
    for (const { proximity, stiffness } of this.separations.values()) {
      elements.vertices.push(...proximity.vertices);
      elements.parameters.push(...proximity.weights, ...proximity.normal, proximity.gap, stiffness);
    }
    return elements;
  }

  /**
   * The last resort: whatever still collides stays where it was a frame ago, which was clear. The
   * report then tells how far from balance that leaves the frame.
   */
  private holdBack(
    solver: StepSolver,
    positions: Float64Array,
    found: Proximity[],
    iterations: number,
  ): FrameReport {
    const stopped = new Set(solver.held);
    for (
      let proximities = found;
      ;
      proximities = this.detector.proximities(solver.oneBack, positions)
    ) {
      const colliding = proximities.filter(({ distance }) => distance === 0);
      const moving = colliding
        .flatMap(({ vertices }) => vertices)
        .filter((vertex) => !stopped.has(vertex));
      if (moving.length === 0) {
        // A collision that the grasps force is no solution, and counts as the whole weight unbalanced.
        const residual = Math.max(solver.residualOf(positions), colliding.length > 0 ? 1 : 0);
        return { converged: residual <= this.tolerance, residual, iterations };
      }
      for (const vertex of moving) {
        stopped.add(vertex);
        positions.set(solver.oneBack.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
      }
    }
  }
}
