import type { KernelExports } from './generated/binary.ts';

/** A kernel whose last two arguments are a task's number and its thread's scratch memory. */
export type TaskKernel = keyof KernelExports;

const [UNCLAIMED, UNFINISHED, FAILED] = [0, 1, 2];
const [KERNEL, TASK_COUNT, SCRATCH, SCRATCH_STEP, ARGUMENT_COUNT, ARGUMENTS] = [0, 1, 2, 3, 4, 5];
const COUNTER_BYTES = 64;
// Waking a sleeping thread takes longer than most gaps between two kernels.
const SPINS_BEFORE_SLEEP = 20_000;

/**
 * Shares out the tasks of one kernel call among threads that use the same memory. What a task
 * computes never depends on which thread took it.
 */
export class TaskQueue {
  readonly buffer: SharedArrayBuffer;
  private readonly counters: Int32Array;
  private readonly call: Float64Array;
  private readonly names: string[];
  private readonly functions: ((...args: number[]) => void)[];

  constructor(kernels: KernelExports, buffer: SharedArrayBuffer = new SharedArrayBuffer(512)) {
    this.buffer = buffer;
    this.counters = new Int32Array(buffer, 0, 3);
    this.call = new Float64Array(buffer, COUNTER_BYTES);
    this.names = Object.keys(kernels);
    this.functions = Object.values(kernels);
  }

  /** Posts the tasks, takes part in them as thread 0, and returns when all are done. */
  run(name: TaskKernel, args: number[], tasks: number, scratch: number, scratchStep: number): void {
    this.call.set([this.names.indexOf(name), tasks, scratch, scratchStep, args.length]);
    this.call.set(args, ARGUMENTS);
    Atomics.store(this.counters, UNFINISHED, tasks);
    Atomics.store(this.counters, UNCLAIMED, tasks - 1);
    Atomics.notify(this.counters, UNCLAIMED);
    // Of two tasks, each thread then gets the same one every time, and finds its data in its cache.
    this.perform(0, 0);
    this.drain(0);
    for (let left; (left = Atomics.load(this.counters, UNFINISHED)) > 0;) {
      this.awaitChange(UNFINISHED, left);
    }
    if (Atomics.exchange(this.counters, FAILED, 0)) throw new Error(`The kernel ${name} trapped.`);
  }

  /** A worker thread's whole life. */
  serve(thread: number): never {
    for (;;) {
      this.awaitChange(UNCLAIMED, 0);
      this.drain(thread);
    }
  }

  private awaitChange(counter: number, value: number): void {
    for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) {
      if (Atomics.load(this.counters, counter) !== value) return;
    }
    Atomics.wait(this.counters, counter, value);
  }

  private drain(thread: number): void {
    const { counters, call } = this;
    for (let left; (left = Atomics.load(counters, UNCLAIMED)) > 0;) {
      // The call is read only after the claim: it cannot change while a task is unfinished.
      if (Atomics.compareExchange(counters, UNCLAIMED, left, left - 1) === left)
        this.perform(call[TASK_COUNT] - left, thread);
    }
  }

  private perform(task: number, thread: number): void {
    const { counters, call } = this;
    const args: number[] = [];
    for (let at = 0; at < call[ARGUMENT_COUNT]; at++) args.push(call[ARGUMENTS + at]);
    args.push(task, call[SCRATCH] + thread * call[SCRATCH_STEP]);
    try {
      this.functions[call[KERNEL]](...args);
    } catch {
      Atomics.store(counters, FAILED, 1);
    }
    if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
  }
}
