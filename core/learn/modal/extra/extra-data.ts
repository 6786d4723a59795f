import { Random } from '../../../linalg/random.ts';
import { vertexCount } from '../../../mesh/triangle-mesh.ts';
import type { TrainingRun } from '../../training/run.ts';
import type { SavedArrays } from '../../training/saved-arrays.ts';
import {
  type Footage,
  MODAL_ARRAYS,
  type ModalArrays,
  type ModalSequence,
} from '../modal-sequence.ts';
import {
  type Allowance,
  coarserVertices,
  divided,
  motionsLeft,
  type Spending,
  wantedFrames,
} from './budget.ts';
import { ExtraSimulator, type Order, type Source } from './extra-simulator.ts';
import { choicesBy, focused, type Trial } from './focus.ts';
import { MOTION_SHARES } from './motions/motion-maker.ts';

/** Shares of the budget: the most for the motion that measures a frame's cost, and for any other. */
const MOST_FOR = { probe: 0.01, motion: 0.1 };
const VALIDATION = { share: 0.08, most: 32 };
/** The frames that the modes are found from are kept whole until then, so there are only so many. */
const SAMPLE = { share: 1 / 16, numbers: 2 ** 23, fewest: 4 };
const STREAM = 13;
const [PROBE, SAMPLED, VALIDATING, ROUND] = [0, 1, 2, 3];

/** What is kept of each extra motion, beside its frames. */
const NOTES = { frames: 0, seconds: 1, error: 2 };

export interface ExtraHooks {
  /** Where the state is whole. */
  pause(): Promise<void>;
  /** After each motion, with the nominal processor time that it took. */
  onMotion(seconds: number): void;
}

/**
 * The extra motions of a run. Each is simulated once, and then lives in the run's state. What is
 * ordered depends only on the seed and on earlier results, so a resumed run orders the same.
 */
export class ExtraData {
  private readonly run: TrainingRun;
  private readonly state: SavedArrays;
  private readonly hooks: ExtraHooks;
  private readonly sources: readonly Source[];
  private readonly simulator: ExtraSimulator;
  private readonly usualFrames: number;
  /** For the cloth's own mesh, and then for a coarser one if it has one. */
  private allowances: Allowance[] = [];
  private readonly done: Order[] = [];
  /** Spent on orders that are not yet in `done`. */
  private secondsInBatch: number = 0;

  constructor(run: TrainingRun, state: SavedArrays, sources: readonly Source[], hooks: ExtraHooks) {
    this.run = run;
    this.state = state;
    this.hooks = hooks;
    this.sources = sources;
    this.simulator = new ExtraSimulator(run, sources);
    this.usualFrames = this.simulator.maker.usualFrames;
  }

  /** About the nominal processor time that the rest of the budget would take. */
  get secondsLeft(): number {
    const ordered = this.allowances.reduce((sum, _, level) => sum + this.left(level, 1).seconds, 0);
    return Math.max(ordered - this.secondsInBatch, 0);
  }

  /** Measures what a frame costs, and divides the budget. */
  async plan(): Promise<void> {
    const { run, state, simulator } = this;
    const given = this.sources.reduce((sum, { track }) => sum + track.frameCount, 0);
    const frames = wantedFrames(run.settings, given);
    if (given === 0 || frames === 0 || this.budget === 0) return;
    const probe: Order = { id: [PROBE], kind: 'variation', source: 0, isCoarse: false };
    await this.fulfil([probe], MOST_FOR.probe);
    const cost = this.spending(probe);
    const whole = {
      // With no grasp to vary, one long wait is all that can be added.
      frames: run.cloth.grasps.length > 0 ? frames : this.usualFrames,
      seconds: this.budget,
      secondsPerFrame: Math.max(cost.seconds / cost.frames, 1e-6),
    };
    const own = vertexCount(run.cloth.mesh);
    const wanted = coarserVertices(own, whole);
    const coarse = wanted && (await simulator.addCoarseMesh(wanted, state, this.hooks.pause));
    this.allowances = coarse ? divided(whole, vertexCount(coarse.mesh) / own) : [whole];
  }

  /** The first motions, which help to choose the modes. */
  sampleOrders(): Order[] {
    const level = this.allowances.length - 1;
    if (level < 0) return [];
    const { positions } = this.simulator.clothOf({ isCoarse: level > 0 }).mesh;
    const most = Math.max(SAMPLE.numbers / (positions.length * this.usualFrames), SAMPLE.fewest);
    const count = Math.min(this.left(level, SAMPLE.share).count, Math.floor(most));
    return this.orders(SAMPLED, level, count);
  }

  /** Motions on the cloth's own mesh that are never trained on. */
  validationOrders(): Order[] {
    if (this.allowances.length === 0) return [];
    const count = Math.floor(VALIDATION.share * this.left(0, 1).count);
    return this.orders(VALIDATING, 0, Math.min(count, VALIDATION.most));
  }

  /** Those that bring the spending up to this share of the budget. */
  roundOrders(round: number, share: number): Order[] {
    return this.allowances.flatMap((_, level) =>
      this.orders(ROUND + round, level, this.left(level, share).count),
    );
  }

  /** Simulates the orders, and keeps their frames whole until `sequences` is called for them. */
  async footage(orders: readonly Order[]): Promise<Footage[]> {
    const { state, simulator } = this;
    const whole = (order: Order, make: () => Float32Array): Float32Array =>
      state.array(keyOf(order, 'whole'), make);
    await this.fulfil(orders, MOST_FOR.motion, (order, frames) => whole(order, () => frames));
    return orders.map((order) => simulator.footageOf(order, whole(order, missing)));
  }

  /** Simulates those orders that have not been. */
  async sequences(
    orders: readonly Order[],
    toModal: (footage: Footage) => ModalArrays,
  ): Promise<ModalSequence[]> {
    const { state, simulator } = this;
    const arrays = (order: Order, footage: () => Footage): ModalArrays =>
      state.group(keyOf(order, 'modal'), MODAL_ARRAYS, () => toModal(footage()));
    await this.fulfil(orders, MOST_FOR.motion, (order, frames, track) =>
      arrays(order, () => simulator.footageOf(order, frames, track)),
    );
    this.done.push(...orders);
    this.secondsInBatch = 0;
    return orders.map((order) => {
      const whole = keyOf(order, 'whole');
      const found = arrays(order, () => simulator.footageOf(order, state.array(whole, missing)));
      state.forget(whole);
      return { ...found, first: 0, isCoarse: order.isCoarse };
    });
  }

  /** Keeps the model's error on each of these before it is trained on them, unless that is known. */
  noteErrors(orders: readonly Order[], errors: () => number[]): void {
    const notes = orders.map((order) => this.notesOf(order));
    if (notes.every((one) => one[NOTES.error] >= 0)) return;
    errors().forEach((error, at) => (notes[at][NOTES.error] = error));
  }

  /** Ends the threads that simulate. */
  close(): Promise<void> {
    return this.simulator.close();
  }

  private get budget(): number {
    return 60 * this.run.settings['data.minutes'];
  }

  private notesOf(order: Order, make: () => Float64Array = missing): Float64Array {
    return this.state.array(keyOf(order, 'notes'), make);
  }

  private spending(order: Order): Spending {
    const notes = this.notesOf(order);
    return { frames: notes[NOTES.frames], seconds: notes[NOTES.seconds] };
  }

  private left(level: number, share: number): { count: number; seconds: number } {
    const spent = this.done.filter(({ isCoarse }) => Number(isCoarse) === level);
    const spendings = spent.map((order) => this.spending(order));
    return motionsLeft(this.allowances[level], share, spendings, this.usualFrames);
  }

  private orders(batch: number, level: number, count: number): Order[] {
    const { settings, cloth } = this.run;
    const { kinds } = this.simulator.maker;
    const random = Random.forStream(settings.seed, STREAM, batch, level);
    const choose = (shares: number[], choiceOf: (order: Order) => number): number[] => {
      const trials = this.done.flatMap((order): Trial[] => {
        const error = this.notesOf(order)[NOTES.error];
        return batch >= ROUND && error > 0 ? [{ choice: choiceOf(order), error }] : [];
      });
      return choicesBy(focused(shares, trials, settings['data.focus']), count, random);
    };
    const chosenKinds = choose(
      kinds.map((kind) => MOTION_SHARES[kind]),
      ({ kind }) => kinds.indexOf(kind),
    );
    const lengths = this.sources.map(({ track }) => track.frameCount);
    return choose(lengths, ({ source }) => source).map((source, at) => ({
      id: [batch, level, at],
      kind: cloth.grasps.length > 0 ? kinds[chosenKinds[at]] : 'still',
      source,
      isCoarse: level > 0,
    }));
  }

  private async fulfil(
    orders: readonly Order[],
    shareOfBudget: number,
    keep?: (order: Order, frames: Float32Array, track: Footage['track']) => void,
  ): Promise<void> {
    const { state, simulator, hooks } = this;
    const open = orders.filter((order) => !state.has(keyOf(order, 'notes')));
    const take: Parameters<ExtraSimulator['simulate']>[2] = async (
      order,
      frames,
      seconds,
      track,
    ) => {
      keep?.(order, frames, track);
      const count = frames.length / simulator.clothOf(order).mesh.positions.length;
      this.notesOf(order, () => Float64Array.of(count, seconds, -1));
      this.secondsInBatch += seconds;
      hooks.onMotion(seconds);
      await hooks.pause();
    };
    if (open.length > 0)
      await simulator.simulate(open, shareOfBudget * this.budget, take).finally(hooks.pause);
  }
}

function keyOf({ id }: Order, part: string): string {
  return `extra.${id.join('.')}.${part}`;
}

function missing(): never {
  throw new Error('An extra motion is missing from the checkpoint.');
}
