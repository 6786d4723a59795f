import type { Vector3 } from '../../core/linalg/vector3.ts';
import { type LearnedCloth, POSE_SIZE } from '../../core/runtime/index.ts';

/** s. A pointer jumps, and a model knows only smooth motion, so a grasp lags by twice this. */
const LAG = 0.12;
/** A slow machine plays in slow motion, and never falls ever further behind. */
const MOST_CATCH_UP = 0.1;

/** Plays a cloth in real time, with its grasps following their goals. */
export class Player {
  private readonly cloth: LearnedCloth;
  /** Each set of poses eases towards the one before it. */
  private readonly chain: [goals: Float64Array, between: Float64Array, poses: Float64Array];
  private owed = 0;

  constructor(cloth: LearnedCloth) {
    this.cloth = cloth;
    this.chain = [cloth.restPoses(), cloth.restPoses(), cloth.restPoses()];
  }

  reset(): void {
    this.cloth.reset();
    for (const poses of this.chain) poses.set(this.cloth.restPoses());
  }

  placeOf(grasp: number): Vector3 {
    const [x, y, z] = this.chain[2].subarray(POSE_SIZE * grasp);
    return [x, y, z];
  }

  moveGoal(grasp: number, move: Vector3): void {
    move.forEach((part, axis) => (this.chain[0][POSE_SIZE * grasp + axis] += part));
  }

  advance(seconds: number): void {
    const { cloth, chain } = this;
    const share = 1 - Math.exp(-1 / (LAG * cloth.frameRate));
    for (
      this.owed += Math.min(seconds, MOST_CATCH_UP) * cloth.frameRate;
      this.owed >= 1;
      this.owed--
    ) {
      for (const link of [1, 2]) {
        chain[link].forEach(
          (value, at) => (chain[link][at] += share * (chain[link - 1][at] - value)),
        );
      }
      cloth.step(chain[2]);
    }
  }
}
