import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** Threads that each answer a task with one message, and take tasks in the order in which they are asked for. */
export class WorkerPool<Task, Reply> {
  private readonly workers: Worker[];
  private readonly idle: Worker[];
  private readonly waiting: ((worker: Worker) => void)[] = [];
  private readonly signal?: AbortSignal;

  constructor(file: string, workerData: unknown, threads: number, signal?: AbortSignal) {
    this.workers = Array.from({ length: threads }, () => new Worker(file, { workerData }));
    this.idle = [...this.workers];
    this.signal = signal;
  }

  async run(task: Task): Promise<Reply> {
    const worker =
      this.idle.pop() ?? (await new Promise<Worker>((take) => this.waiting.push(take)));
    worker.postMessage(task);
    const [reply] = await once(worker, 'message', { signal: this.signal }).catch(
      (error: unknown) => {
        throw this.signal?.aborted ? this.signal.reason : error;
      },
    );
    const next = this.waiting.shift();
    if (next) next(worker);
    else this.idle.push(worker);
    return reply as Reply;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
