import { Matrix, solve } from 'ml-matrix';
import type { ClothBatch, LearnedCloth } from '../runtime/index.ts';
import { Belief } from './belief.ts';
import { moveGrippers, type Pair, PAIR_SIZE, type Policy, writePoses } from './policy.ts';
import { TargetShape } from './shape-error.ts';
import type { Task } from './task.ts';

export interface PlannerSettings {
  /** The frames ahead at which a plan's shape is scored, in order. The present frame is 1. */
  readonly checkpoints: readonly number[];
  /** Frames in the first of a plan's two legs. */
  readonly firstLeg: number;
  /** Seconds in which the hands are expected to lose all but 1/e of their speed. */
  readonly handMemory: number;
  /** The shape error, in metres, that is as bad as straying from the hands at 1 m/s. */
  readonly effort: number;
  /** The same for changing the plan by 1 m/s from one frame to the next. */
  readonly caution: number;
  /** The same for ending 1 m from where copying would. It keeps plans to what the model has seen. */
  readonly leash: number;
}

export const PLANNER_DEFAULTS: PlannerSettings = {
  checkpoints: [3, 8],
  firstLeg: 3,
  handMemory: 0.3,
  effort: 0.01,
  caution: 0.01,
  leash: 0.05,
};

/** A plan is the grippers' velocity relative to the hands' in each leg, in m/s: [leg, gripper, 3]. */
const PLAN_SIZE = 2 * PAIR_SIZE;
/** m/s. The step of the finite differences. */
const NUDGE = 0.03;

/**
 * Model-predictive control on a learned model. In each frame it rolls out its last plan and, in the
 * same batch, that plan with each of its numbers nudged. Their shapes give one Gauss–Newton step,
 * and the grippers take the first frame of the result.
 */
class Planner {
  private readonly settings: PlannerSettings;
  private readonly stance: Float64Array;
  private readonly frameRate: number;
  /** The model's own settled shape, so that a constant error of the model's does not mislead it. */
  private readonly target: TargetShape;
  private readonly belief: Belief;
  /** Rollout `at` has number `at` of the plan nudged, and the last is the plan itself. */
  private readonly rollouts: ClothBatch;
  private readonly offsets: Float64Array[];
  private readonly plan = new Float64Array(PLAN_SIZE);
  private lastHands?: Pair;

  constructor(task: Task, model: LearnedCloth, settings: PlannerSettings) {
    task.settleModel(model);
    this.settings = settings;
    this.stance = task.stance;
    this.frameRate = model.frameRate;
    this.target = new TargetShape(model.positions);
    this.belief = new Belief(task, model);
    this.rollouts = model.batch(PLAN_SIZE + 1);
    this.offsets = Array.from(
      { length: PLAN_SIZE + 1 },
      () => new Float64Array(model.positions.length),
    );
  }

  next(hands: Pair, grippers: Pair, markers?: Float64Array): Pair {
    const { stance, plan, frameRate } = this;
    if (this.lastHands)
      this.belief.advance(writePoses(stance, this.lastHands, grippers, stance.slice()));
    if (markers) this.belief.see(markers);
    const lastHands = this.lastHands ?? new Float64Array(PAIR_SIZE);
    const handMove = hands.map((place, at) => place - lastHands[at]);
    this.lastHands = hands;

    const system = {
      curvature: Matrix.zeros(PLAN_SIZE, PLAN_SIZE),
      slope: Matrix.zeros(PLAN_SIZE, 1),
    };
    this.addRollouts(system, lastHands, handMove, grippers);
    this.addPenalties(
      system,
      grippers.map((place, at) => place - lastHands[at]),
    );
    const step = solve(system.curvature, system.slope);
    for (let at = 0; at < PLAN_SIZE; at++) plan[at] -= step.get(at, 0);
    return grippers.map((place, at) => place + handMove[at] + plan[at] / frameRate);
  }

  private addRollouts(system: NormalEquations, lastHands: Pair, handMove: Pair, from: Pair): void {
    const { stance, plan, rollouts, frameRate } = this;
    const { checkpoints, firstLeg, handMemory } = this.settings;
    const hands = lastHands.slice();
    const grippers = Array.from({ length: rollouts.size }, () => from.slice());
    const poses = new Float64Array(rollouts.size * stance.length);
    const wanted = new Float64Array(PAIR_SIZE);
    rollouts.branchFrom(this.belief.cloth);
    for (let frame = 1; frame <= checkpoints[checkpoints.length - 1]; frame++) {
      const pace = Math.exp((1 - frame) / (frameRate * handMemory));
      const leg = frame <= firstLeg ? 0 : PAIR_SIZE;
      for (let at = 0; at < PAIR_SIZE; at++) hands[at] += pace * handMove[at];
      grippers.forEach((offsets, rollout) => {
        for (let at = 0; at < PAIR_SIZE; at++) {
          const velocity = plan[leg + at] + (rollout === leg + at ? NUDGE : 0);
          wanted[at] = offsets[at] + pace * handMove[at] + velocity / frameRate;
        }
        moveGrippers(offsets, wanted);
        writePoses(stance, hands, offsets, poses.subarray(rollout * stance.length));
      });
      rollouts.advance(poses);
      if (checkpoints.includes(frame)) this.addShapes(system, rollouts.decode());
    }
  }

  private addShapes({ curvature, slope }: NormalEquations, shapes: Float32Array): void {
    const { offsets } = this;
    const planned = offsets[PLAN_SIZE];
    const size = planned.length;
    offsets.forEach((out, at) =>
      this.target.offsets(shapes.subarray(at * size, (at + 1) * size), out),
    );
    const weight = 3 / (size * this.settings.checkpoints.length);
    for (let row = 0; row < PLAN_SIZE; row++) {
      const derivative = offsets[row];
      for (let at = 0; at < size; at++) derivative[at] = (derivative[at] - planned[at]) / NUDGE;
      addTo(slope, row, 0, weight * innerProduct(derivative, planned));
      for (let column = 0; column <= row; column++) {
        const product = weight * innerProduct(derivative, offsets[column]);
        addTo(curvature, row, column, product);
        if (column < row) addTo(curvature, column, row, product);
      }
    }
  }

  /** @param strayed How far the grippers are from where copying would have put them. */
  private addPenalties({ curvature, slope }: NormalEquations, strayed: Pair): void {
    const { plan, frameRate } = this;
    const { checkpoints, firstLeg, effort, caution, leash } = this.settings;
    const legs = [firstLeg, checkpoints[checkpoints.length - 1] - firstLeg].map(
      (frames) => frames / frameRate,
    );
    for (let at = 0; at < PAIR_SIZE; at++) {
      const end = strayed[at] + legs[0] * plan[at] + legs[1] * plan[PAIR_SIZE + at];
      legs.forEach((seconds, leg) => {
        const row = leg * PAIR_SIZE + at;
        addTo(slope, row, 0, effort ** 2 * plan[row] + leash ** 2 * seconds * end);
        addTo(curvature, row, row, effort ** 2 + caution ** 2);
        legs.forEach((other, otherLeg) =>
          addTo(curvature, row, otherLeg * PAIR_SIZE + at, leash ** 2 * seconds * other),
        );
      });
    }
  }
}

/** Half the cost's second and first derivatives with respect to the plan. */
interface NormalEquations {
  readonly curvature: Matrix;
  readonly slope: Matrix;
}

function addTo(matrix: Matrix, row: number, column: number, value: number): void {
  matrix.set(row, column, matrix.get(row, column) + value);
}

function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** A controller for one episode. It resets the model, and leaves it settled in the target shape. */
export function planOnModel(
  task: Task,
  model: LearnedCloth,
  settings: PlannerSettings = PLANNER_DEFAULTS,
): Policy {
  const planner = new Planner(task, model, settings);
  return (hands, grippers, markers) => planner.next(hands, grippers, markers);
}
