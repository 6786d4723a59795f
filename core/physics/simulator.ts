import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { Cloth } from '../scene/cloth.ts';
import { HeldVertices } from '../scene/grasp-poses.ts';
import { type FrameReport, StepSolver } from './step-solver.ts';

export type { FrameReport };

/** A frame this far from balance, as a multiple of the cloth's weight, is not worth going on from. */
const HOPELESS_RESIDUAL = 1e6;

/**
 * The reference simulator: implicit Euler, each step a minimisation. A step depends on nothing but
 * the two frames before it, so a restarted run repeats an unbroken one bit for bit.
 *
 * @example
 * const simulator = new ClothSimulator(cloth);
 * for (let frame = 1; frame < track.frameCount; frame++) {
 *   const { converged } = simulator.step(posesAt(track, frame));
 *   store(frame, simulator.positions, converged);
 * }
 */
export class ClothSimulator {
  /** The latest frame, [vertex, 3]. Every step overwrites it. */
  readonly positions: Float64Array;
  private readonly held: HeldVertices;
  private readonly solver: StepSolver;

  constructor(cloth: Cloth) {
    this.positions = cloth.mesh.positions.slice();
    this.held = new HeldVertices(cloth);
    this.solver = new StepSolver(cloth, new Workspace());
  }

  /** Goes on from these two frames. */
  restart(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>): void {
    this.solver.oneBack.set(twoBack);
    this.positions.set(oneBack);
  }

  /** Advances one frame, at whose end the grasps have these poses. */
  step(poses: ArrayLike<number>): FrameReport {
    const { positions, solver, held } = this;
    const { twoBack, oneBack } = solver;
    twoBack.set(oneBack);
    oneBack.set(positions);
    for (let at = 0; at < positions.length; at++) positions[at] = 2 * oneBack[at] - twoBack[at];
    const targets = held.targets(poses);
    held.vertices.forEach((vertex, at) =>
      positions.set(targets.subarray(3 * at, 3 * at + 3), 3 * vertex),
    );
    const report = solver.solve(positions);
    if (report.converged || report.residual < HOPELESS_RESIDUAL) return report;
    throw new InputError(
      'The simulation diverged. Check that the grasps do not jump or tear the cloth apart, and ' +
        "that the material's values are in SI units.",
    );
  }
}
