import { InputError } from '../errors/input-error.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import type { Grasp } from '../scene/cloth.ts';
import { restPoses, withGraspsAt } from '../scene/grasps/grasp-poses.ts';
import { checkPoses } from '../scene/grasps/step-input.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import type { Start } from '../scene/starts/start.ts';
import { type BatchOptions, ClothBatch } from './cloth-batch.ts';
import { createEngine, type Engine, type EngineOptions } from './engine.ts';
import { InverseKinematics, type InverseKinematicsOptions } from './inverse-kinematics.ts';
import { decodeModel } from './model-file.ts';
import { checkedObservation, type ObserveOptions } from './observing/observation.ts';
import { type ObserverUpdate, type ObservationReport, Observer } from './observing/observer.ts';
import type { RangeGroup } from './training-range.ts';

export type LoadOptions = EngineOptions;

/** The grasps are at rest and closed, unless `poses` and `closed` say otherwise. */
export interface StartOptions extends ObserveOptions, Pick<Start, 'poses' | 'closed'> {}

const NOTHING_SEEN = Object.freeze({ seen: 0, outliers: 0, distance: 0, isKnown: true });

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
  private observer?: Observer;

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
    this.observer?.reset();
  }

  /**
   * Advances one frame, at whose end the grasps have these poses. `closed` has a 1 for each grasp
   * that holds the cloth and a 0 for each that does not; all hold it unless given. Returns `positions`.
   */
  step(poses: ArrayLike<number>, closed?: ArrayLike<number>): Float32Array {
    return this.batchOfOne.step(poses, closed);
  }

  /**
   * Corrects the latest frame, and the cloth's speed, from points [point, 3] seen on the real cloth at
   * that time. They are markers on `vertices`, or else a cloud. A point with a NaN is missing.
   *
   * @example
   * cloth.step(poses);
   * const { isKnown } = cloth.observe(markers, { vertices: [8, 144, 280], noise: 0.002 });
   */
  observe(points: ArrayLike<number>, options: ObserveOptions = {}): ObservationReport {
    const observation = checkedObservation(points, options, vertexCount(this.mesh));
    if (observation.points.length === 0) return NOTHING_SEEN;
    const state = this.batchOfOne.stateOf(0);
    this.observer ??= new Observer(this.engine, state);
    return this.take(this.observer.follow(observation, state));
  }

  /** Back to frame 0, still, in the known shape that is nearest to these points. See `observe`. */
  startFrom(points: ArrayLike<number>, options: StartOptions = {}): ObservationReport {
    const observation = checkedObservation(points, options, vertexCount(this.mesh));
    if (observation.points.length === 0)
      throw new InputError('Every point is missing, so there is nothing to start from.');
    const { poses = this.restPoses(), closed } = options;
    checkPoses(poses, 1, this.grasps.length);
    const start = { shape: withGraspsAt(this, this.startShape, poses), poses, closed };
    const trial = new ClothBatch(this.engine, 1, { folds: false });
    trial.reset(start);
    this.observer ??= new Observer(this.engine, trial.stateOf(0));
    const correction = this.observer.start(observation, trial.stateOf(0));
    if (correction.state) this.batchOfOne.reset(start);
    return this.take(correction);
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

  /** Another cloth that shares this one's weights, in its present state. It has seen nothing yet. */
  copy(): LearnedCloth {
    const copy = new LearnedCloth(this.engine);
    copy.batchOfOne.branchFrom(this);
    copy.batchOfOne.show(this.positions);
    return copy;
  }

  /** A solver for the still shapes of this cloth when held at these vertices, be they grasps or not. */
  inverseKinematics(
    vertices: readonly number[],
    options?: InverseKinematicsOptions,
  ): InverseKinematics {
    return new InverseKinematics(this.engine.model, vertices, options);
  }

  private take({ report, state }: ObserverUpdate): ObservationReport {
    if (state === undefined) return report;
    this.batchOfOne.correct(0, state);
    this.batchOfOne.decode();
    return report;
  }
}
