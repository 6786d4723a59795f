import { InputError } from '../errors/input-error.ts';
import { Workspace, type WorkspaceInvitation } from '../kernels/workspace.ts';
import type { Cloth, Grasp } from '../scene/cloth.ts';
import { type GraspTrack, posesAt, restPoses } from '../scene/grasps/grasp-poses.ts';
import { type Closed, closedAt, Grips } from '../scene/grasps/grips.ts';
import { Takings } from '../scene/grasps/takings.ts';
import type { Start } from '../scene/starts/start.ts';
import { BackwardEuler } from './backward-euler.ts';
import { Bdf2 } from './bdf2.ts';
import { GraspPath } from './grasp-path.ts';
import type { Integrator } from './integrator.ts';
import type { FrameReport } from './step-solver.ts';

export type { FrameReport };

/** A frame this far from balance, as a multiple of the cloth's weight, is not worth going on from. */
const HOPELESS_RESIDUAL = 1e6;

function createIntegrator(cloth: Cloth, workspace: Workspace): Integrator {
  const kind = cloth.integrator === 'accurate' ? Bdf2 : BackwardEuler;
  return new kind(cloth, workspace);
}

/**
 * The reference simulator. Each step of either integrator is a minimisation. A run that is saved and
 * restored repeats an unbroken one bit for bit.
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
  private readonly cloth: Cloth;
  private readonly restPoses: Float64Array;
  private readonly workspace = new Workspace();
  private integrator: Integrator;
  /** With the vertices that `integrator` leaves to them. */
  private integratorGrasps: readonly Grasp[];
  private readonly grips: Grips;
  private readonly takings: Takings;
  private readonly path: GraspPath;
  /** The number of the latest frame. */
  frame: number = 0;

  constructor(cloth: Cloth) {
    this.cloth = cloth;
    this.integrator = createIntegrator(cloth, this.workspace);
    this.integratorGrasps = cloth.grasps;
    this.positions = cloth.mesh.positions.slice();
    this.restPoses = restPoses(cloth);
    this.grips = new Grips(cloth);
    this.takings = new Takings(cloth);
    this.path = new GraspPath(cloth.grasps.length);
    this.reset();
  }

  /** Goes back to frame 0, in which the cloth is still: the rest shape, unless a start is given. */
  reset(start?: Start): void {
    const shape = start?.shape ?? this.cloth.mesh.positions;
    this.restart(shape, shape);
    // Only the rest shape is sure to fall freely. Any other may be borne by its own stress.
    if (!start) this.integrator.start(shape, shape, true);
    if (!start?.poses) return;
    this.grips.start(start.poses);
    this.takings.start(shape, start.poses, start.closed);
    this.path.reset(start.poses);
  }

  /**
   * Goes on from these two frames. Moving obstacles and opening grasps need to know which they are.
   * Two frames are all of backward Euler's state. The accurate integrator needs `restore` to be
   * exact, and so do grippers that take the nearest cloth, and a start with poses.
   */
  restart(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    reached?: { track: GraspTrack; frame: number },
  ): void {
    this.integrator.start(twoBack, oneBack, false);
    this.positions.set(oneBack);
    this.grips.reset();
    this.takings.reset();
    this.path.reset(this.restPoses);
    this.frame = Math.max(reached?.frame ?? 0, 0);
    for (let frame = 1; reached && frame <= this.frame; frame++) {
      this.grips.pass(posesAt(reached.track, frame), closedAt(reached.track, frame));
      this.path.push(posesAt(reached.track, frame));
    }
  }

  /** All that later frames depend on. Its first number is the frame's. */
  save(): Float64Array {
    const parts = [[this.frame], ...this.stateParts()];
    const state = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
    parts.reduce((at, part) => (state.set(part, at), at + part.length), 0);
    return state;
  }

  /** Takes what `save` gave, for the same cloth. */
  restore(state: Float64Array): void {
    const parts = this.stateParts();
    if (state.length !== parts.reduce((sum, { length }) => sum + length, 1)) {
      throw new InputError('This state was saved from another cloth.');
    }
    this.frame = state[0];
    parts.reduce(
      (at, part) => (part.set(state.subarray(at, at + part.length)), at + part.length),
      1,
    );
    this.positions.set(this.integrator.positions);
  }

  /** Advances one frame, at whose end the grasps have these poses. All are closed unless told. */
  step(poses: ArrayLike<number>, closed?: Closed): FrameReport {
    this.takings.follow(closed, this.grips.lastPoses, () => this.positions);
    const taken = this.takings.grasps(closed);
    this.holdOnly(taken, closed);
    this.path.push(poses);
    const report = this.integrator.advance({
      frame: ++this.frame,
      closed,
      hold: (share, before, positions) =>
        this.grips.hold(this.path.at(share), closed, before, positions, taken),
    });
    this.positions.set(this.integrator.positions);
    if (report.converged || report.residual < HOPELESS_RESIDUAL) return report;
    // Its working arrays may now hold NaN, which no reset would clear.
    this.rebuild(this.integratorGrasps);
    throw new InputError(
      'The simulation diverged. Check that the grasps do not jump or tear the cloth apart, and ' +
        "that the material's values are in SI units.",
    );
  }

  /** For `joinWorkspace` on a second thread, which may come and go between steps. It changes no frame. */
  invite(): WorkspaceInvitation {
    return this.workspace.invite();
  }

  /** Call it before the second thread is ended. */
  dismiss(): void {
    this.workspace.dismiss();
  }

  /** A solver is built around the held vertices, so it is built again when a gripper takes others. */
  private holdOnly(grasps: readonly Grasp[], closed: Closed): void {
    const fits = ({ vertices }: Grasp, at: number): boolean =>
      (!!closed && !closed[at]) || vertices.join() === this.integratorGrasps[at].vertices.join();
    if (grasps === this.integratorGrasps || grasps.every(fits)) return;
    const state = this.save();
    this.rebuild(grasps);
    this.restore(state);
  }

  private rebuild(grasps: readonly Grasp[]): void {
    this.workspace.clear();
    this.integrator = createIntegrator({ ...this.cloth, grasps }, this.workspace);
    this.integratorGrasps = grasps;
  }

  private stateParts(): (Float64Array | Uint8Array)[] {
    const { integrator, path, grips, takings } = this;
    return [integrator.state, path.state, grips.lastPoses, grips.hasOpened, takings.state];
  }
}
