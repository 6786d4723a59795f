import { Random } from '../../../linalg/random.ts';
import { boundingBox } from '../../../mesh/measure.ts';
import { Settling } from '../../../physics/settling.ts';
import type { Cloth } from '../../../scene/cloth.ts';
import { type CoarseTwin, coarseTwin } from '../../../scene/coarse-twin.ts';
import type { GraspTrack } from '../../../scene/grasps/grasp-poses.ts';
import { type Start, startOnTrack } from '../../../scene/starts/start.ts';
import { siblingModule } from '../../../threads/sibling-module.ts';
import { WorkerPool } from '../../../threads/worker-pool.ts';
import type { TrainingRun } from '../../training/run.ts';
import type { SavedArrays } from '../../training/saved-arrays.ts';
import type { Footage } from '../modal-sequence.ts';
import { secondsPerIteration } from './budget.ts';
import type { ExtraSequence } from './extra-sequence.ts';
import type { ExtraTask } from './extra-worker.ts';
import { type MotionKind, MotionMaker } from './motions/motion-maker.ts';

/** An extra motion may stretch an edge twice as much as the given ones do, and by this much more. */
const SPARE_STRAIN = 0.05;
const STREAM = 12;

/** A training sequence that extra motions are made from. */
export interface Source {
  readonly track: GraspTrack;
  /** Frame 0, where it is not the model's own start. */
  readonly ownStart?: Float64Array;
  /** Its longest edge over that edge's rest length, and its lowest height. */
  readonly stretch: number;
  readonly lowest: number;
}

/** All that it takes to make one extra motion, and to make it again. */
export interface Order {
  /** Its random numbers come from this. */
  readonly id: readonly number[];
  readonly kind: MotionKind;
  readonly source: number;
  readonly isCoarse: boolean;
}

/** Simulates extra motions on all the threads. */
export class ExtraSimulator {
  readonly maker: MotionMaker;
  private readonly run: TrainingRun;
  private readonly sources: readonly Source[];
  private coarse?: { readonly twin: CoarseTwin; readonly settled?: Start };
  /** Kept from one round to the next, since a thread is slow to start and to warm up. */
  private pool?: WorkerPool<ExtraTask, ExtraSequence>;

  constructor(run: TrainingRun, sources: readonly Source[]) {
    this.run = run;
    this.sources = sources;
    this.maker = new MotionMaker(
      run.cloth,
      sources.map(({ track }) => track),
    );
  }

  /** Returns the coarser cloth, if there is one. */
  async addCoarseMesh(
    vertices: number,
    state: SavedArrays,
    pause: () => Promise<void>,
  ): Promise<Cloth | undefined> {
    const twin = await coarseTwin(this.run.cloth, vertices);
    if (!twin) return undefined;
    let settled: Start | undefined;
    if (this.run.startShape) {
      const settling = new Settling(twin.cloth);
      for (; !state.has('coarse.settled') && !settling.result; await pause()) settling.advance();
      settled = {
        shape: state.array('coarse.settled', () => settling.result?.shape as Float64Array),
      };
    }
    this.coarse = { twin, settled };
    await this.close();
    return twin.cloth;
  }

  clothOf({ isCoarse }: Pick<Order, 'isCoarse'>): Cloth {
    return isCoarse && this.coarse ? this.coarse.twin.cloth : this.run.cloth;
  }

  /** The frames of an order, on the cloth's own mesh. */
  footageOf(order: Order, frames: Float32Array, track = this.trackOf(order)): Footage {
    const size = this.clothOf(order).mesh.positions.length;
    const twin = order.isCoarse ? this.coarse?.twin : undefined;
    return {
      track,
      frameCount: frames.length / size,
      frames(start, end) {
        const part = frames.subarray(start * size, end * size);
        return twin?.interpolate(part) ?? part;
      },
    };
  }

  /** Hands each result to `take`, in no fixed order. No motion costs more than `mostSeconds`. */
  async simulate(
    orders: readonly Order[],
    mostSeconds: number,
    take: (order: Order, frames: Float32Array, seconds: number, track: GraspTrack) => Promise<void>,
  ): Promise<void> {
    const { threads } = this.run;
    const pool = (this.pool ??= new WorkerPool<ExtraTask, ExtraSequence>(
      siblingModule('extra-worker', import.meta.url),
      [false, true].map((isCoarse) => this.clothOf({ isCoarse })),
      threads,
      this.run.signal,
    ));
    const queue = orders.values();
    const work = async (): Promise<void> => {
      for (const order of queue) {
        const cost = secondsPerIteration(this.clothOf(order));
        const task = this.taskOf(order, mostSeconds / cost);
        const { frames, iterations } = await pool.run(task);
        await take(order, frames, iterations * cost, task.track);
      }
    };
    // One more than the threads, so that a task is ready whenever a thread comes free.
    await Promise.all(Array.from({ length: threads + 1 }, work));
  }

  /** Ends the threads. A later `simulate` starts new ones. */
  async close(): Promise<void> {
    await this.pool?.close();
    this.pool = undefined;
  }

  private trackOf({ id, kind, source }: Order): GraspTrack {
    return this.maker.make(kind, source, Random.forStream(this.run.settings.seed, STREAM, ...id));
  }

  private taskOf(order: Order, mostIterations: number): ExtraTask {
    const { sources, run } = this;
    const track = this.trackOf(order);
    const { ownStart } = sources[order.source];
    const coarse = order.isCoarse ? this.coarse : undefined;
    const own = ownStart && startOnTrack(ownStart, track);
    const strain = Math.max(...sources.map(({ stretch }) => stretch), 1) - 1;
    const size = Math.max(...boundingBox(run.cloth.mesh.positions).size);
    return {
      track,
      mostIterations,
      level: coarse ? 1 : 0,
      start: coarse
        ? (coarse.twin.restrict(own) ?? coarse.settled)
        : (own ?? (run.startShape && { shape: run.startShape })),
      mostStretch: 1 + 2 * strain + SPARE_STRAIN,
      lowest: Math.min(...sources.map(({ lowest }) => lowest)) - size,
    };
  }
}
