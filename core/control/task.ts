import { InputError } from '../errors/input-error.ts';
import {
  handWaypoints,
  robotScene,
  robotSequence,
  type RobotTask,
} from '../examples/robot-scene.ts';
import type { Material } from '../materials/material.ts';
import { ClothSimulator } from '../physics/simulator.ts';
import type { LearnedCloth } from '../runtime/index.ts';
import type { Cloth } from '../scene/cloth.ts';
import { posesAt } from '../scene/grasps/grasp-poses.ts';
import { sampleMotion } from '../scene/motions/sample.ts';
import { resolveCloth } from '../scene/resolve.ts';
import { type Pair, readPair } from './policy.ts';

/** m: the standard deviation of a marker. */
export const MARKER_NOISE = 0.002;

/** One of the robot tasks, on a sheet with `resolution` vertices along a side. */
export class Task {
  readonly name: RobotTask;
  readonly cloth: Cloth;
  /** The poses that hold the target shape. */
  readonly stance: Float64Array;
  /** The poses of each frame from rest until the cloth has settled in that shape. */
  readonly leadIn: readonly Float64Array[];
  /** The vertices that a closed loop sees. */
  readonly markers: readonly number[];
  private settled?: [Float64Array, Float64Array];
  private simulator?: ClothSimulator;

  /** `changes` make its material differ from the one that its models are trained on. */
  constructor(name: RobotTask, resolution: number, changes: Partial<Material> = {}) {
    const cloth = resolveCloth(robotScene(resolution), () => new Uint8Array());
    const place = (share: number): number => Math.round(share * (resolution - 1));
    this.name = name;
    this.cloth = { ...cloth, material: { ...cloth.material, ...changes } as Material };
    this.markers = [0.25, 0.5, 0.75].flatMap((y) =>
      [0, 0.5, 1].map((x) => place(y) * resolution + place(x)),
    );
    this.leadIn = this.framesOf(0, 0);
    this.stance = this.leadIn[this.leadIn.length - 1];
  }

  /** Where a person's hands are in each frame of an episode. */
  hands(seed: number, seconds: number): Pair[] {
    const frames = this.framesOf(seed, seconds).slice(this.leadIn.length);
    return frames.map((poses) => readPair(this.stance, poses, 0));
  }

  /** [vertex, 3] */
  targetShape(): Float64Array {
    return this.settle()[1];
  }

  /** The task's one reference simulator, put back to the target shape. */
  settledReference(): ClothSimulator {
    const settled = this.settle();
    const simulator = this.simulator as ClothSimulator;
    simulator.restart(...settled);
    return simulator;
  }

  /** The last two frames of the lead-in. */
  private settle(): [Float64Array, Float64Array] {
    const simulator = (this.simulator ??= new ClothSimulator(this.cloth));
    if (!this.settled) {
      for (const poses of this.leadIn.slice(0, -1)) simulator.step(poses);
      const before = simulator.positions.slice();
      simulator.step(this.stance);
      this.settled = [before, simulator.positions.slice()];
    }
    return this.settled;
  }

  /** Takes a model from rest to its own idea of the target shape. */
  settleModel(model: LearnedCloth): void {
    const held = ({ grasps }: Pick<Cloth, 'grasps'>): string =>
      grasps.map(({ vertices }) => vertices.join()).join(';');
    if (held(model) !== held(this.cloth) || model.frameRate !== this.cloth.frameRate) {
      throw new InputError(
        "The model's grasps or frame rate are not the task's. Train it on the task's own scene.",
      );
    }
    model.reset();
    for (const poses of this.leadIn) model.step(poses);
  }

  /** From frame 1 on, with the grippers left at their stance. */
  private framesOf(seed: number, seconds: number): Float64Array[] {
    const motion = { seconds, hands: handWaypoints(seed, seconds), grippers: [] };
    const sequence = robotSequence(this.name, { name: 'episode', role: 'test' }, motion);
    const track = sampleMotion(sequence, this.cloth);
    return Array.from({ length: track.frameCount - 1 }, (_, at) => posesAt(track, at + 1));
  }
}
