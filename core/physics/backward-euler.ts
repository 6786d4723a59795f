import { SubstepSolver } from './substep-solver.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { Cloth } from '../scene/cloth.ts';
import { type Closed, perGrip } from '../scene/grasps/grips.ts';
import type { FrameRequest, Integrator } from './integrator.ts';
import { NewtonSolver } from './newton-solver.ts';
import { Stepper } from './stepper.ts';
import type { FrameReport, StepSolver } from './step-solver.ts';

/** One step of backward Euler a frame, as in Tan et al. It is of first order, and damps all motion. */
export class BackwardEuler implements Integrator {
  readonly state: Float64Array;
  readonly positions: Float64Array;
  private readonly previous: Float64Array;
  private readonly twoBack: Float64Array;
  private readonly frameRate: number;
  private readonly solverFor: (closed: Closed) => StepSolver;
  private readonly stepper: Stepper;

  constructor(cloth: Cloth, workspace: Workspace) {
    const { length } = cloth.mesh.positions;
    this.state = new Float64Array(2 * length);
    [this.positions, this.previous] = [this.state.subarray(0, length), this.state.subarray(length)];
    this.twoBack = new Float64Array(length);
    this.frameRate = cloth.frameRate;
    // Between layers the force left over is mostly that of stiff friction, which moves nothing.
    const kind = cloth.selfCollision ? SubstepSolver : NewtonSolver;
    this.solverFor = perGrip(
      cloth.grasps,
      (grasps) => new kind({ ...cloth, grasps }, workspace, cloth.frameRate ** 2),
    );
    this.stepper = new Stepper(cloth, workspace);
  }

  start(twoBack: ArrayLike<number>, oneBack: ArrayLike<number>): void {
    this.previous.set(twoBack);
    this.positions.set(oneBack);
  }

  advance({ frame, closed, hold }: FrameRequest): FrameReport {
    const { positions, previous: oneBack, twoBack, frameRate } = this;
    const solver = this.solverFor(closed);
    twoBack.set(oneBack);
    oneBack.set(positions);
    for (let at = 0; at < positions.length; at++) positions[at] = 2 * oneBack[at] - twoBack[at];
    const rule = { inertiaRate: frameRate ** 2, velocityRate: frameRate, lag: 0 };
    const step = {
      twoBack,
      oneBack,
      coasting: positions,
      ...rule,
      frames: [frame - 1, frame] as const,
    };
    solver.forgetFactor();
    solver.begin(step, positions);
    hold(1, oneBack, positions);
    return this.stepper.solve(solver, step, positions);
  }
}
