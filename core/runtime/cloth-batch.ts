import { InputError } from '../errors/input-error.ts';
import { POSE_SIZE } from '../scene/grasp-poses.ts';
import type { LatentState } from './dynamics.ts';
import type { Engine } from './engine.ts';
import { type ControlGroup, controlGroups, GraspTracker } from './grasp-tracker.ts';

const MOST_NUMBERS = 2 ** 28;

/** Rollouts of one model that step together, as a planner needs. See `LearnedCloth.batch`. */
export class ClothBatch {
  readonly size: number;
  /** [rollout, vertex, 3], as of the last `step`, `decode` or `reset`. Each overwrites it. */
  readonly positions: Float32Array;
  /** [rollout, latent]. Every step overwrites it. */
  readonly latents: Float32Array;
  private readonly engine: Engine;
  private readonly state: LatentState;
  private readonly trackers: GraspTracker[];
  private readonly controls: Float32Array;
  private readonly anchorings: Float32Array;

  constructor(engine: Engine, size: number) {
    const { model, space } = engine;
    const most = Math.floor(MOST_NUMBERS / (space.positionSize + 1024));
    if (!Number.isInteger(size) || size < 1 || size > most) {
      throw new InputError(`A batch of this cloth holds from 1 to ${most} rollouts, not ${size}.`);
    }
    const rows = (length: number): Float32Array => new Float32Array(size * length);
    this.size = size;
    this.engine = engine;
    this.trackers = Array.from({ length: size }, () => new GraspTracker(model, model.frame));
    this.positions = rows(space.positionSize);
    this.latents = rows(model.restLatent.length);
    this.state = { latents: this.latents, previous: rows(model.restLatent.length) };
    this.controls = rows(this.trackers[0].controls.length);
    this.anchorings = rows(this.trackers[0].anchoring.length);
    this.reset();
  }

  /** Puts every rollout back to frame 0: the rest shape, still. */
  reset(): void {
    const { restLatent, mesh } = this.engine.model;
    this.trackers.forEach((tracker, row) => {
      tracker.reset();
      this.state.latents.set(restLatent, row * restLatent.length);
      this.positions.set(mesh.positions, row * mesh.positions.length);
    });
    this.state.previous.set(this.state.latents);
  }

  /** Gives every rollout the state of one rollout of `source`, which may be this batch. */
  branchFrom(source: { readonly batchOfOne: ClothBatch } | ClothBatch, rollout: number = 0): void {
    const from = source instanceof ClothBatch ? source : source.batchOfOne;
    if (from.engine !== this.engine)
      throw new InputError(
        'A batch can branch only from the cloth that made it, or from its other batches.',
      );
    const tracker = from.trackerOf(rollout);
    const { length } = this.engine.model.restLatent;
    this.trackers.forEach((own, row) => {
      own.copyFrom(tracker);
      for (const key of ['latents', 'previous'] as const) {
        this.state[key].set(
          from.state[key].subarray(rollout * length, (rollout + 1) * length),
          row * length,
        );
      }
    });
  }

  /** Advances one frame without working out any vertex. The poses are [rollout, grasp, 7]. */
  advance(poses: ArrayLike<number>): void {
    const { grasps } = this.engine.model;
    checkPoses(poses, this.size, grasps.length);
    this.trackers.forEach((tracker, row) => {
      tracker.advance(poses, row * grasps.length * POSE_SIZE);
      this.controls.set(tracker.controls, row * tracker.controls.length);
    });
    this.engine.dynamics.step(this.state, this.controls);
  }

  /** Works out the vertices of the latest frame. Returns `positions`. */
  decode(): Float32Array {
    this.trackers.forEach(({ anchoring }, row) =>
      this.anchorings.set(anchoring, row * anchoring.length),
    );
    this.engine.decoder.decode(this.latents, this.anchorings, this.positions);
    return this.positions;
  }

  /** `advance`, then `decode`. */
  step(poses: ArrayLike<number>): Float32Array {
    this.advance(poses);
    return this.decode();
  }

  /** What about the grasps, in the latest frame, lies beyond all that the model was trained on. */
  outOfRange(rollout: number): ControlGroup[] {
    const { controls } = this.trackerOf(rollout);
    const bounds = this.engine.model.dynamics.controlBounds;
    const isOutside = (at: number): boolean =>
      controls[at] < bounds[at] || controls[at] > bounds[controls.length + at];
    return controlGroups(controls.length)
      .filter(({ members }) => members.some(isOutside))
      .map(({ name }) => name);
  }

  private trackerOf(rollout: number): GraspTracker {
    const tracker: GraspTracker | undefined = this.trackers[rollout];
    if (tracker === undefined)
      throw new InputError(`A batch of ${this.size} has no rollout ${rollout}.`);
    return tracker;
  }
}

function checkPoses(poses: ArrayLike<number>, rollouts: number, grasps: number): void {
  if (poses.length !== POSE_SIZE * grasps * rollouts) {
    const each = rollouts > 1 ? ` in each of ${rollouts} rollouts` : '';
    throw new InputError(
      `A step needs ${POSE_SIZE} numbers for each of ${grasps} grasps${each}, but got ${poses.length}.`,
    );
  }
  for (let at = 0; at < poses.length; at++) {
    if (!Number.isFinite(poses[at]))
      throw new InputError(`Number ${at} of the poses is ${poses[at]}.`);
  }
}
