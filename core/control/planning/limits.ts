// What a plan must keep to: the grasps' speed limit, and the range that the model was trained on.
import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { ControlTracker, controlGroups } from '../../runtime/control-tracker.ts';
import type { Model } from '../../runtime/model.ts';
import { CONTROL_MARGIN } from '../../runtime/training-range.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { KeyedMotion } from './keyed-motion.ts';

/** The search aims this far below the speed limit, since its penalty is soft. */
const SPEED_MARGIN = 0.04;
/** Shares of the way from one key to the next. A spline accelerates most near its keys. */
const SAMPLED_AT = [0.15, 0.33, 0.5, 0.67, 0.85, 1];
/** In margins. A smaller excess is no sign that a limit holds the plan back. */
const PRESSING = 0.1;

/** How far one limit is passed, in units of its margin, and how that changes with some of the samples. */
export interface Excess {
  readonly amount: number;
  readonly slopes: readonly (readonly [sample: number, slope: number])[];
  readonly isOfSpeed: boolean;
}

export class Limits {
  private readonly motion: KeyedMotion;
  private readonly frameRate: number;
  private readonly speedLimit: number;
  private readonly tracker: ControlTracker;
  private readonly frames: number[];
  /** Those that a plan can change: the least and the most that training saw, and the margin before a warning. */
  private readonly controls: { index: number; least: number; most: number; margin: number }[];

  constructor(model: Model, motion: KeyedMotion, speedLimit: number) {
    const { controlBounds: bounds } = model.dynamics;
    const count = bounds.length / 2;
    const { times, still } = motion;
    this.motion = motion;
    this.frameRate = model.frameRate;
    this.speedLimit = speedLimit;
    this.tracker = new ControlTracker(model);
    const frames = times.flatMap((_, key) =>
      SAMPLED_AT.map((share) => Math.floor((key + share) * times[0] * model.frameRate)),
    );
    this.frames = [...new Set(frames)].filter((frame) => frame > 0 && frame < still.frameCount);
    this.controls = controlGroups(model)
      .filter(({ name }) => name !== 'grip' && name !== 'obstacles')
      .flatMap(({ members }) => {
        const widest = Math.max(...members.map((at) => bounds[count + at] - bounds[at]));
        const margin = (widest * CONTROL_MARGIN) / (1 + 2 * CONTROL_MARGIN);
        return members.map((index) => {
          const [least, most] = [bounds[index] + margin, bounds[count + index] - margin];
          return { index, least, most, margin };
        });
      });
  }

  /** At some frames: each moving grasp's velocity, and then the controls. They are all but linear in the plan. */
  sample(plan: Float64Array): Float64Array {
    const { motion, tracker, frames, controls, frameRate } = this;
    const [before, poses] = [0, 1].map(() => posesAt(motion.still, 0).slice());
    const samples = new Float64Array(frames.length * (3 * motion.movers.length + controls.length));
    let to = 0;
    for (const frame of frames) {
      for (let back = 2; back >= 0; back--) {
        before.set(poses);
        motion.writePoses(plan, Math.max(frame - back, 0), poses);
        tracker.advance(poses, closedAt(motion.still, frame));
      }
      for (const grasp of motion.movers) {
        for (let at = POSE_SIZE * grasp; at < POSE_SIZE * grasp + 3; at++)
          samples[to++] = (poses[at] - before[at]) * frameRate;
      }
      for (const { index } of controls) samples[to++] = tracker.controls[index];
    }
    return samples;
  }

  /** Only the limits that these samples pass. */
  excesses(samples: Float64Array): Excess[] {
    const { motion, controls, speedLimit } = this;
    const found: Excess[] = [];
    const speedMargin = SPEED_MARGIN * speedLimit;
    for (let at = 0; at < samples.length;) {
      for (let mover = 0; mover < motion.movers.length; mover++, at += 3) {
        const speed = Math.hypot(samples[at], samples[at + 1], samples[at + 2]);
        const amount = (speed - speedLimit) / speedMargin + 1;
        if (amount <= 0) continue;
        const slopes = [at, at + 1, at + 2].map(
          (one) => [one, samples[one] / speed / speedMargin] as const,
        );
        found.push({ amount, slopes, isOfSpeed: true });
      }
      for (const { least, most, margin } of controls) {
        const beyond = samples[at] - Math.min(Math.max(samples[at], least), most);
        if (beyond !== 0)
          found.push({ amount: beyond / margin, slopes: [[at, 1 / margin]], isOfSpeed: false });
        at++;
      }
    }
    return found;
  }

  /** Which limits the plan presses against. */
  pressed(plan: Float64Array): { speed: boolean; range: boolean } {
    const firm = this.excesses(this.sample(plan)).filter(
      ({ amount }) => Math.abs(amount) > PRESSING,
    );
    return {
      speed: firm.some(({ isOfSpeed }) => isOfSpeed),
      range: firm.some(({ isOfSpeed }) => !isOfSpeed),
    };
  }

  /** m/s */
  topSpeed(plan: Float64Array): number {
    const { motion } = this;
    const [before, poses] = [0, 1].map(() => posesAt(motion.still, 0).slice());
    let longest = 0;
    for (let frame = 1; frame < motion.still.frameCount; frame++, before.set(poses)) {
      motion.writePoses(plan, frame, poses);
      for (const grasp of motion.movers) {
        const [from, to] = [before, poses].map((one) => positionOf(one, grasp, POSE_SIZE));
        longest = Math.max(longest, length(subtract(to, from)));
      }
    }
    return longest * this.frameRate;
  }

  /** The plan, made smaller as a whole if it is too fast or leaves the range. Its keys can still be rounded. */
  enforce(plan: Float64Array): Float64Array {
    const most = Math.max(this.speedLimit - 5e-4 / this.motion.times[0], this.speedLimit / 2);
    const scaled = (share: number): Float64Array => plan.map((offset) => share * offset);
    const beyondRange = (share: number): number =>
      this.excesses(this.sample(scaled(share))).reduce(
        (worst, { amount, isOfSpeed }) => Math.max(worst, isOfSpeed ? 0 : Math.abs(amount)),
        1,
      );
    // The start itself may be out of range.
    const allowed = beyondRange(0);
    let share = Math.min(most / this.topSpeed(plan), 1);
    while (share > 0.01 && beyondRange(share) > allowed) share *= 0.95;
    return scaled(share);
  }
}
