import type { Worker } from 'node:worker_threads';
import type { ClothSimulator } from '../../physics/simulator.ts';
import { startKernelThread } from '../../threads/kernel-threads.ts';

/** A smaller cloth has tasks of a few microseconds, which are not worth handing over. */
const LEAST_VERTICES = 1000;
const WINDOW_MS = 300;
/** A solver that runs for less than this share of the time is waiting for a core, or its partner is. */
const LEAST_RUNNING_SHARE = 0.75;
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [1000, 30_000];

/** In ms: the time of day, and the time for which this thread has run. */
export interface Clocks {
  readonly wall: number;
  readonly running: number;
}

function readClocks(): Clocks {
  const { user, system } = process.threadCpuUsage();
  return { wall: performance.now(), running: (user + system) / 1000 };
}

/**
 * A thread that takes half of a simulator's work. Two threads that share a core are slower than
 * one, so on a busy machine it leaves, and tries again after ever longer pauses.
 */
export class SecondThread {
  private readonly clocks: () => Clocks;
  private helping?: { readonly simulator: ClothSimulator; readonly worker: Worker };
  private windowStart: Clocks;
  private pause = FIRST_PAUSE_MS;
  private pausedUntil = 0;

  constructor(clocks: () => Clocks = readClocks) {
    this.clocks = clocks;
    this.windowStart = clocks();
  }

  get isHelping(): boolean {
    return this.helping !== undefined;
  }

  /** Call it before each step. `isAllowed` if the job has a thread to spare. */
  attend(simulator: ClothSimulator, isAllowed: boolean): void {
    if (!isAllowed || simulator.positions.length < 3 * LEAST_VERTICES) return this.leave();
    if (simulator !== this.helping?.simulator) this.leave();
    const now = this.clocks();
    if (this.helping) return this.watchLoad(now);
    if (now.wall < this.pausedUntil) return;
    const worker = startKernelThread(simulator.invite());
    // If it cannot start, it claims no work, and this thread does it all.
    worker.on('error', () => undefined).unref();
    this.helping = { simulator, worker };
    this.windowStart = now;
  }

  leave(): void {
    this.helping?.simulator.dismiss();
    void this.helping?.worker.terminate();
    this.helping = undefined;
  }

  private watchLoad(now: Clocks): void {
    const elapsed = now.wall - this.windowStart.wall;
    if (elapsed < WINDOW_MS) return;
    const share = (now.running - this.windowStart.running) / elapsed;
    this.windowStart = now;
    if (share >= LEAST_RUNNING_SHARE) {
      this.pause = Math.max(FIRST_PAUSE_MS, this.pause - elapsed);
      return;
    }
    this.leave();
    this.pausedUntil = now.wall + this.pause;
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE_MS);
  }
}
