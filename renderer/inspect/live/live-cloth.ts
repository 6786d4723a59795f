import { positionOf, type Point } from '../../../core/linalg/vector3.ts';
import { type RangeGroup, type LearnedCloth, POSE_SIZE } from '../../../core/runtime/index.ts';

/** 1/s. A pointer jumps from pixel to pixel, and a model has only seen grasps move smoothly. */
const FOLLOW_RATE = 12;
/** After a stall the cloth slows down, and does not spend still longer catching up. */
const MOST_SECONDS_AT_ONCE = 0.1;

/** A learned cloth whose grasps chase targets, stepped by the clock. */
export class LiveCloth {
  /** Frames since rest. */
  frame = 0;
  /** The last three that were worked out, the latest last. Each makes a new list. */
  frames: readonly Float32Array[] = [];
  /** How many frames in a row, at the end of an `advance`, need their vertices. */
  framesNeeded = 1;
  private readonly cloth: LearnedCloth;
  private readonly poses: Float64Array;
  private readonly velocities: Float64Array;
  private framesOwed = 0;

  constructor(cloth: LearnedCloth) {
    this.cloth = cloth;
    this.poses = cloth.restPoses();
    this.velocities = new Float64Array(this.poses.length);
    cloth.reset();
    const rest = new Float32Array(cloth.positions);
    this.frames = [rest, rest, rest];
  }

  get grasps(): Point[] {
    return this.cloth.grasps.map((_, grasp) => positionOf(this.poses, grasp, POSE_SIZE));
  }

  /** Takes the steps that fit in so many seconds, and reports each. */
  advance(
    seconds: number,
    targets: readonly Point[],
    onStep: (outOfRange: RangeGroup[]) => void,
  ): void {
    const { cloth } = this;
    this.framesOwed += Math.min(seconds, MOST_SECONDS_AT_ONCE) * cloth.frameRate;
    for (; this.framesOwed >= 1; this.framesOwed--) {
      this.chase(targets);
      cloth.batchOfOne.advance(this.poses);
      if (this.framesOwed < this.framesNeeded + 1) {
        this.frames = [...this.frames.slice(1), new Float32Array(cloth.batchOfOne.decode())];
      }
      this.frame++;
      onStep(cloth.outOfRange());
    }
  }

  /** One exact step of a critically damped spring, which is stable at any frame rate. */
  private chase(targets: readonly Point[]): void {
    const { poses, velocities } = this;
    const seconds = 1 / this.cloth.frameRate;
    const decay = Math.exp(-FOLLOW_RATE * seconds);
    targets.forEach((target, grasp) =>
      target.forEach((wanted, axis) => {
        const at = POSE_SIZE * grasp + axis;
        const gap = poses[at] - wanted;
        const travel = (velocities[at] + FOLLOW_RATE * gap) * seconds;
        poses[at] = wanted + (gap + travel) * decay;
        velocities[at] = (velocities[at] - FOLLOW_RATE * travel) * decay;
      }),
    );
  }
}
