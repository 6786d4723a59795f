import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type GraspTrack, posesAt } from '../scene/grasps/grasp-poses.ts';
import { type Closed, closedAt, Grips, perGrip } from '../scene/grasps/grips.ts';
import { SelfContact } from './self-contact.ts';
import { type FrameReport, StepSolver } from './step-solver.ts';

export type { FrameReport };

/** A frame this far from balance, as a multiple of the cloth's weight, is not worth going on from. */
const HOPELESS_RESIDUAL = 1e6;

/**
 * The reference simulator: implicit Euler, each step a minimisation. A step depends on nothing but
 * the motion and the two frames before it, so a restarted run repeats an unbroken one bit for bit.
 *
 * @example
 * const simulator = new ClothSimulator(cloth);
 * for (let frame = 1; frame < track.frameCount; frame++) {
 *   const { converged } = simulator.step(posesAt(track, frame), closedAt(track, frame));
 *   store(frame, simulator.positions, converged);
 * }
 */
export class ClothSimulator {
  /** The latest frame, [vertex, 3]. Every step overwrites it. */
  readonly positions: Float64Array;
  private readonly previous: Float64Array;
  private readonly grips: Grips;
  private readonly solverFor: (closed: Closed) => StepSolver;
  private readonly selfContact?: SelfContact;
  private frame = 0;

  constructor(cloth: Cloth) {
    const workspace = new Workspace();
    this.positions = cloth.mesh.positions.slice();
    this.previous = cloth.mesh.positions.slice();
    this.grips = new Grips(cloth);
    this.solverFor = perGrip(
      cloth.grasps,
      (grasps) => new StepSolver({ ...cloth, grasps }, workspace),
    );
    if (cloth.selfCollision) this.selfContact = new SelfContact(cloth, workspace);
  }

  /** Goes on from these two frames. Moving obstacles and opening grasps need to know which they are. */
  restart(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    reached?: { track: GraspTrack; frame: number },
  ): void {
    this.previous.set(twoBack);
    this.positions.set(oneBack);
    this.grips.reset();
    this.frame = Math.max(reached?.frame ?? 0, 0);
    for (let frame = 1; reached && frame <= this.frame; frame++) {
      this.grips.pass(posesAt(reached.track, frame), closedAt(reached.track, frame));
    }
  }

  /** Advances one frame, at whose end the grasps have these poses. All are closed unless told. */
  step(poses: ArrayLike<number>, closed?: Closed): FrameReport {
    const { positions, previous } = this;
    const solver = this.solverFor(closed);
    solver.begin(previous, positions, ++this.frame);
    previous.set(positions);
    solver.guess(positions);
    this.grips.hold(poses, closed, previous, positions);
    const report = this.selfContact?.solve(solver, positions) ?? solver.solve(positions);
    if (report.converged || report.residual < HOPELESS_RESIDUAL) return report;
    throw new InputError(
      'The simulation diverged. Check that the grasps do not jump or tear the cloth apart, and ' +
        "that the material's values are in SI units.",
    );
  }
}
