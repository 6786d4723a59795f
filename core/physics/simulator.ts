import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type GraspTrack, posesAt, restPoses } from '../scene/grasps/grasp-poses.ts';
import { type Closed, closedAt, Grips } from '../scene/grasps/grips.ts';
import { BackwardEuler } from './backward-euler.ts';
import { Bdf2 } from './bdf2.ts';
import { GraspPath } from './grasp-path.ts';
import type { Integrator } from './integrator.ts';
import { SelfContact } from './self-contact.ts';
import type { FrameReport } from './step-solver.ts';

export type { FrameReport };

/** A frame this far from balance, as a multiple of the cloth's weight, is not worth going on from. */
const HOPELESS_RESIDUAL = 1e6;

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
  private readonly restShape: Float64Array;
  private readonly restPoses: Float64Array;
  private readonly integrator: Integrator;
  private readonly grips: Grips;
  private readonly path: GraspPath;
  /** The number of the latest frame. */
  frame: number = 0;

  constructor(cloth: Cloth) {
    const workspace = new Workspace();
    const selfContact = cloth.selfCollision ? new SelfContact(cloth, workspace) : undefined;
    const kind = cloth.integrator === 'accurate' ? Bdf2 : BackwardEuler;
    this.integrator = new kind(cloth, workspace, selfContact);
    this.positions = this.integrator.positions;
    this.restShape = cloth.mesh.positions;
    this.restPoses = restPoses(cloth);
    this.grips = new Grips(cloth);
    this.path = new GraspPath(cloth.grasps.length);
    this.reset();
  }

  /** Goes back to frame 0: the rest shape, still. */
  reset(): void {
    this.restart(this.restShape, this.restShape);
    this.integrator.start(this.restShape, this.restShape, true);
  }

  /**
   * Goes on from these two frames. Moving obstacles and opening grasps need to know which they are.
   * Two frames are all of backward Euler's state, but the accurate integrator needs `restore` to be exact.
   */
  restart(
    twoBack: ArrayLike<number>,
    oneBack: ArrayLike<number>,
    reached?: { track: GraspTrack; frame: number },
  ): void {
    this.integrator.start(twoBack, oneBack, false);
    this.grips.reset();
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
  }

  /** Advances one frame, at whose end the grasps have these poses. All are closed unless told. */
  step(poses: ArrayLike<number>, closed?: Closed): FrameReport {
    this.path.push(poses);
    const report = this.integrator.advance({
      frame: ++this.frame,
      closed,
      hold: (share, before, positions) =>
        this.grips.hold(this.path.at(share), closed, before, positions),
    });
    if (report.converged || report.residual < HOPELESS_RESIDUAL) return report;
    throw new InputError(
      'The simulation diverged. Check that the grasps do not jump or tear the cloth apart, and ' +
        "that the material's values are in SI units.",
    );
  }

  private stateParts(): (Float64Array | Uint8Array)[] {
    return [this.integrator.state, this.path.state, this.grips.lastPoses, this.grips.hasOpened];
  }
}
