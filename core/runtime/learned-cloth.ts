import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { Grasp } from '../scene/cloth.ts';
import { restPoses } from '../scene/grasps/grasp-poses.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import type { Start } from '../scene/starts/start.ts';
import { type BatchOptions, ClothBatch } from './cloth-batch.ts';
import { createEngine, type Engine, type EngineOptions } from './engine.ts';
import { InverseKinematics, type InverseKinematicsOptions } from './inverse-kinematics.ts';
import { decodeModel } from './model-file.ts';
import type { RangeGroup } from './training-range.ts';

export type LoadOptions = EngineOptions;

/**
 * Plays a trained model, in Node or in a page. Lengths are metres, with Z up.
 *
 * @example
 * const cloth = LearnedCloth.load(await readFile('towel.safetensors'));
 * const poses = cloth.restPoses();
 * for (let frame = 1; frame <= 120; frame++) {
 *   poses[2] += 0.001; // Lift the first grasp.
 *   draw(cloth.step(poses), cloth.triangles);
 * }
 */
export class LearnedCloth {
  /** The rest shape. */
  readonly mesh: TriangleMesh;
  /** Frame 0: the settled cloth if the model was trained from that, and otherwise the rest shape. */
  readonly startShape: Float64Array;
  readonly triangles: Uint32Array;
  readonly grasps: readonly Grasp[];
  readonly obstacles: readonly Obstacle[];
  /** Whether it was trained on grasps that open, without which none may. */
  readonly canLetGo: boolean;
  /** A step is 1 / frameRate seconds. */
  readonly frameRate: number;
  /** The latest frame, [vertex, 3], and its latent vector. Every step overwrites them. */
  readonly positions: Float32Array;
  readonly latent: Float32Array;
  /** This cloth's own state, for `ClothBatch.branchFrom`. */
  readonly batchOfOne: ClothBatch;
  private readonly engine: Engine;

  static load(bytes: Uint8Array | ArrayBuffer, options?: LoadOptions): LearnedCloth {
    const model = decodeModel(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));
    return new LearnedCloth(createEngine(model, options));
  }

  private constructor(engine: Engine) {
    const { mesh, grasps, frameRate } = engine.model;
    this.engine = engine;
    this.mesh = mesh;
    this.startShape = engine.model.startShape ?? mesh.positions;
    this.triangles = mesh.triangles;
    this.grasps = grasps;
    this.obstacles = engine.model.obstacles;
    this.canLetGo = engine.model.anchor !== undefined;
    this.frameRate = frameRate;
    this.batchOfOne = new ClothBatch(engine, 1);
    this.positions = this.batchOfOne.positions;
    this.latent = this.batchOfOne.latents;
  }

  /** The number of steps since the last reset, which tells where moving obstacles are. */
  get frame(): number {
    return this.batchOfOne.frame;
  }

  /** A new array of each grasp's pose at rest: its centre's x, y, z, then a quaternion x, y, z, w. */
  restPoses(): Float64Array {
    return restPoses(this);
  }

  /** Back to frame 0, still: in `startShape`, unless another start is given. */
  reset(start?: Start): void {
    this.batchOfOne.reset(start);
  }

  /**
   * Advances one frame, at whose end the grasps have these poses. `closed` has a 1 for each grasp
   * that holds the cloth and a 0 for each that does not; all hold it unless given. Returns `positions`.
   */
  step(poses: ArrayLike<number>, closed?: ArrayLike<number>): Float32Array {
    return this.batchOfOne.step(poses, closed);
  }

  /** What about the grasps or the cloth, in the latest frame, lies beyond all that the model was trained on. */
  outOfRange(): RangeGroup[] {
    return this.batchOfOne.outOfRange(0);
  }

  /** Rollouts that share this model's weights, and start from this cloth's present state. */
  batch(size: number, options?: BatchOptions): ClothBatch {
    const batch = new ClothBatch(this.engine, size, options);
    batch.branchFrom(this);
    batch.show(this.positions);
    return batch;
  }

  /** A solver for the still shapes of this cloth when held at these vertices, be they grasps or not. */
  inverseKinematics(
    vertices: readonly number[],
    options?: InverseKinematicsOptions,
  ): InverseKinematics {
    return new InverseKinematics(this.engine.model, vertices, options);
  }
}
