import { InputError } from '../errors/input-error.ts';
import { Workspace } from '../kernels/workspace.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import type { Grasp } from '../scene/cloth.ts';
import { POSE_SIZE, restPoses } from '../scene/grasp-poses.ts';
import { Decoder } from './decoder.ts';
import { LatentDynamics } from './dynamics.ts';
import { FeatureSpace } from './feature-space.ts';
import { GraspTracker } from './grasp-tracker.ts';
import { decodeModel } from './model-file.ts';
import type { Model } from './model.ts';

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
  readonly triangles: Uint32Array;
  readonly grasps: readonly Grasp[];
  /** A step is 1 / frameRate seconds. */
  readonly frameRate: number;
  /** The latest frame, [vertex, 3]. Every step overwrites it. */
  readonly positions: Float32Array;
  private readonly restLatent: Float32Array;
  private readonly tracker: GraspTracker;
  private readonly anchoring: Float32Array;
  private readonly dynamics: LatentDynamics;
  private readonly decoder: Decoder;

  static load(bytes: Uint8Array | ArrayBuffer): LearnedCloth {
    return new LearnedCloth(
      decodeModel(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes)),
    );
  }

  private constructor(model: Model) {
    const workspace = new Workspace();
    this.mesh = model.mesh;
    this.triangles = model.mesh.triangles;
    this.grasps = model.grasps;
    this.frameRate = model.frameRate;
    this.restLatent = model.restLatent;
    this.tracker = new GraspTracker(model, model.frame);
    this.anchoring = workspace.copy(Float32Array, this.tracker.anchoring);
    this.dynamics = new LatentDynamics(workspace, model.dynamics, 1);
    this.decoder = new Decoder(
      new FeatureSpace(workspace, model, model.features),
      model.embedding,
      1,
    );
    this.positions = this.decoder.positions;
    this.reset();
  }

  /** A new array of each grasp's pose at rest: its centre's x, y, z, then a quaternion x, y, z, w. */
  restPoses(): Float64Array {
    return restPoses(this);
  }

  /** Back to frame 0: the rest shape, still. */
  reset(): void {
    this.tracker.reset();
    this.dynamics.restart(this.restLatent, this.restLatent);
    this.positions.set(this.mesh.positions);
  }

  /** Advances one frame, at whose end the grasps have these poses. Returns `positions`. */
  step(poses: ArrayLike<number>): Float32Array {
    checkPoses(poses, this.grasps.length);
    this.tracker.advance(poses);
    this.anchoring.set(this.tracker.anchoring);
    this.dynamics.step(this.tracker.controls);
    return this.decoder.decode(this.dynamics.latents, this.anchoring);
  }
}

function checkPoses(poses: ArrayLike<number>, count: number): void {
  if (poses.length !== POSE_SIZE * count) {
    throw new InputError(
      `A step needs ${POSE_SIZE} numbers for each of ${count} grasps, but got ${poses.length}.`,
    );
  }
  for (let at = 0; at < poses.length; at++) {
    if (!Number.isFinite(poses[at]))
      throw new InputError(`Number ${at} of the poses is ${poses[at]}.`);
  }
}
