import { InputError } from '../errors/input-error.ts';
import { checkedFlags, checkPoses } from '../scene/grasps/step-input.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import type { Start } from '../scene/starts/start.ts';
import { ChosenVertices } from './chosen-vertices.ts';
import type { LatentState } from './dynamics/kind.ts';
import { startingState } from './dynamics/latent-dynamics.ts';
import type { Engine } from './engine.ts';
import { FoldMemory } from './fold-memory.ts';
import type { RolloutState } from './observing/linear-model.ts';
import { RolloutGrasps } from './rollout-grasps.ts';
import { startLatent } from './start-latent.ts';
import { groupsOutOfRange, type RangeGroup } from './training-range.ts';

const MOST_NUMBERS = 2 ** 28;

/** Returns where the next row goes. For a row this short, a loop is faster than `set`. */
function append(rows: Float32Array, to: number, row: Float32Array): number {
  for (let at = 0; at < row.length; at++) rows[to + at] = row[at];
  return to + row.length;
}

export interface BatchOptions {
  /** Whether folds and lengths are restored. As the cloth was loaded, unless given. */
  readonly folds?: boolean;
  /** Only these vertices are decoded, in this order, and without folds. */
  readonly vertices?: ArrayLike<number>;
}

/** Rollouts of one model that step together, as a planner needs. See `LearnedCloth.batch`. */
export class ClothBatch {
  readonly size: number;
  /** [rollout, vertex, 3], as of the last `step`, `decode` or `reset`. Each overwrites it. */
  readonly positions: Float32Array;
  /** [rollout, latent]. Every step overwrites it. */
  readonly latents: Float32Array;
  private readonly engine: Engine;
  private readonly state: LatentState;
  /** [rollout, latent]: the frame before the latest. */
  private readonly previous: Float32Array;
  /** Of one rollout. */
  private readonly restState: LatentState;
  private readonly rollouts: RolloutGrasps[];
  private readonly controls: Float32Array;
  private readonly boundaryConditions: Float32Array;
  private readonly chosen?: ChosenVertices;
  private readonly folds?: FoldMemory;

  constructor(engine: Engine, size: number, { folds, vertices }: BatchOptions = {}) {
    const { model, space } = engine;
    const most = Math.floor(MOST_NUMBERS / (space.positionSize + 1024));
    if (!Number.isInteger(size) || size < 1 || size > most) {
      throw new InputError(`A batch of this cloth holds from 1 to ${most} rollouts, not ${size}.`);
    }
    const rows = (length: number): Float32Array => new Float32Array(size * length);
    this.size = size;
    this.engine = engine;
    this.rollouts = Array.from({ length: size }, () => new RolloutGrasps(model));
    if (vertices && folds)
      throw new InputError('Folds need the whole cloth. Leave out "vertices" or "folds".');
    if (vertices) this.chosen = new ChosenVertices(engine, vertices);
    else if (model.folds && (folds ?? engine.options.folds))
      this.folds = new FoldMemory(size, space.positionSize);
    this.positions = rows(this.chosen?.size ?? space.positionSize);
    this.latents = rows(model.restLatent.length);
    this.previous = rows(model.restLatent.length);
    this.restState = startingState(model.dynamics, model.restLatent, model.restLatent);
    this.state = { latents: this.latents, memory: rows(this.restState.memory.length) };
    this.controls = rows(this.rollouts[0].tracker.controls.length);
    this.boundaryConditions = rows(this.rollouts[0].tracker.boundaryCondition.length);
    this.reset();
  }

  /** The number of steps since frame 0. */
  get frame(): number {
    return this.rollouts[0].tracker.frame;
  }

  /** Puts every rollout back to frame 0, still: in the model's own start, unless one is given. */
  reset(start?: Start): void {
    const { model } = this.engine;
    const shape = start?.shape ?? model.startShape ?? model.mesh.positions;
    const state = start ? this.stateAt(start) : this.restState;
    this.rollouts.forEach((rollout, row) => {
      rollout.reset(start);
      this.copyState(state, 0, row);
    });
    this.previous.set(this.latents);
    this.folds?.fill();
    this.show(shape);
  }

  /** Writes one whole shape, [vertex, 3], to every rollout's `positions`. It changes no state. */
  show(shape: ArrayLike<number>): void {
    const shown = this.chosen?.of(shape) ?? shape;
    for (let at = 0; at < this.positions.length; at += shown.length) this.positions.set(shown, at);
  }

  /** Gives every rollout the state of one rollout of `source`, which may be this batch. */
  branchFrom(source: { readonly batchOfOne: ClothBatch } | ClothBatch, rollout: number = 0): void {
    const from = source instanceof ClothBatch ? source : source.batchOfOne;
    if (from.engine !== this.engine)
      throw new InputError(
        'A batch can branch only from the cloth that made it, or from its other batches.',
      );
    const grasps = from.rolloutAt(rollout);
    const previous = from.latentOf(rollout, from.previous);
    this.rollouts.forEach((target, row) => {
      target.copyFrom(grasps);
      this.copyState(from.state, rollout, row);
      this.previous.set(previous, row * previous.length);
    });
    this.folds?.fill(from.folds, rollout);
  }

  /** Advances one frame without working out any vertex. Poses are [rollout, grasp, 7], and `closed` [rollout, grasp]. */
  advance(poses: ArrayLike<number>, closed?: ArrayLike<number>): void {
    const { model } = this.engine;
    const { length: grasps } = model.grasps;
    checkPoses(poses, this.size, grasps);
    const flags = closed && checkedFlags(closed, this.size * grasps, model.anchor !== undefined);
    let row = 0;
    const latestShape = (): Float32Array => this.wholeShape(row);
    for (let to = 0; row < this.size; row++) {
      const rollout = this.rollouts[row];
      const own = flags?.slice(row * grasps, (row + 1) * grasps);
      rollout.advance(poses, row * grasps * POSE_SIZE, own, latestShape);
      to = append(this.controls, to, rollout.tracker.controls);
    }
    this.folds?.advance();
    this.previous.set(this.latents);
    this.engine.stepLatents(this.state, this.controls);
  }

  /** Works out the vertices of the latest frame. Returns `positions`. */
  decode(): Float32Array {
    let to = 0;
    for (const { tracker } of this.rollouts)
      to = append(this.boundaryConditions, to, tracker.boundaryCondition);
    (this.chosen ?? this.engine.frameDecoder).decode(
      this.latents,
      this.boundaryConditions,
      this.positions,
      (row) => ({ ...this.rollouts[row].conditions, correction: this.folds?.forDecoding(row) }),
    );
    return this.positions;
  }

  /** `advance`, then `decode`. */
  step(poses: ArrayLike<number>, closed?: ArrayLike<number>): Float32Array {
    this.advance(poses, closed);
    return this.decode();
  }

  /** What about the grasps or the cloth, in the latest frame, lies beyond all that the model was trained on. */
  outOfRange(rollout: number): RangeGroup[] {
    const { controls } = this.rolloutAt(rollout).tracker;
    return groupsOutOfRange(this.engine.model, controls, this.latentOf(rollout));
  }

  /** What an observer needs of one rollout. The next step overwrites its arrays. */
  stateOf(rollout: number): RolloutState {
    const { tracker, conditions } = this.rolloutAt(rollout);
    const { controls, boundaryCondition } = tracker;
    const [latent, previous] = [this.latentOf(rollout), this.latentOf(rollout, this.previous)];
    return { latent, previous, controls, boundaryCondition, conditions };
  }

  /** Gives one rollout other latent vectors for its last two frames. Its grasps stay as they are. */
  correct(rollout: number, { latent, previous }: Pick<RolloutState, 'latent' | 'previous'>): void {
    this.copyState(startingState(this.engine.model.dynamics, previous, latent), 0, rollout);
    this.latentOf(rollout, this.previous).set(previous);
  }

  private latentOf(row: number, latents: Float32Array = this.latents): Float32Array {
    const { length } = this.restState.latents;
    return latents.subarray(row * length, (row + 1) * length);
  }

  private wholeShape(row: number): Float32Array {
    const { frameDecoder, space } = this.engine;
    const { tracker, conditions } = this.rollouts[row];
    const shape = new Float32Array(space.positionSize);
    frameDecoder.decode(this.latentOf(row), tracker.boundaryCondition, shape, () => ({
      ...conditions,
      correction: this.folds?.forPeeking(row),
    }));
    return shape;
  }

  private stateAt(start: Start): LatentState {
    const { model, space } = this.engine;
    const { shape, poses, closed } = start;
    if (shape.length !== space.positionSize || !shape.every(Number.isFinite))
      throw new InputError(`A start needs a shape of ${space.positionSize} finite numbers.`);
    if (poses) checkPoses(poses, 1, model.grasps.length);
    if (closed) checkedFlags(closed, model.grasps.length, model.anchor !== undefined);
    const latent = startLatent(this.engine, start);
    return startingState(model.dynamics, latent, latent);
  }

  private copyState(source: LatentState, from: number, to: number): void {
    for (const key of ['latents', 'memory'] as const) {
      const { length } = this.restState[key];
      this.state[key].set(source[key].subarray(from * length, (from + 1) * length), to * length);
    }
  }

  private rolloutAt(index: number): RolloutGrasps {
    const rollout: RolloutGrasps | undefined = this.rollouts[index];
    if (rollout === undefined)
      throw new InputError(`A batch of ${this.size} has no rollout ${index}.`);
    return rollout;
  }
}
