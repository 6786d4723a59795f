import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { siblingModule } from '../sibling-module.ts';
import type { FitSetup, FitTask } from './fit-worker.ts';

/** Threads that take trial simulations in the order in which they are asked for. */
export class SimulatorPool {
  private readonly workers: Worker[];
  private readonly idle: Worker[];
  private readonly waiting: ((worker: Worker) => void)[] = [];
  private readonly signal?: AbortSignal;

  constructor(workerData: FitSetup, threads: number, signal?: AbortSignal) {
    const file = siblingModule('fit-worker', import.meta.url);
    this.workers = Array.from({ length: threads }, () => new Worker(file, { workerData }));
    this.idle = [...this.workers];
    this.signal = signal;
  }

  /** The marker errors, or undefined where the simulation diverged. */
  async run(task: FitTask): Promise<Float64Array | undefined> {
    const worker =
      this.idle.pop() ?? (await new Promise<Worker>((take) => this.waiting.push(take)));
    worker.postMessage(task);
    const [{ errors }] = await once(worker, 'message', { signal: this.signal }).catch(
      (error: unknown) => {
        throw this.signal?.aborted ? this.signal.reason : error;
      },
    );
    const next = this.waiting.shift();
    if (next) next(worker);
    else this.idle.push(worker);
    return errors as Float64Array | undefined;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
