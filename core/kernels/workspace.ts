import { InputError } from '../errors/input-error.ts';
import type { KernelExports } from './generated/binary.ts';
import { instantiateKernels, kernelModule } from './loader.ts';
import { Slots, slotSize } from './slots.ts';
import { type TaskKernel, TaskQueue } from './task-queue.ts';

const PAGE = 65_536;
const MOST_PAGES = 65_536;
export const WORKSPACE_BYTES = PAGE * MOST_PAGES;

export type WorkspaceArray = Float32Array | Float64Array | Int32Array | Int16Array | Int8Array;

interface ArrayType<T extends WorkspaceArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** What a worker thread needs in order to `joinWorkspace`. */
export interface WorkspaceInvitation {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly queue: SharedArrayBuffer;
  readonly thread: number;
}

/**
 * The kernels, and the memory whose arrays they can work on. The memory is of the shared kind, so
 * its arrays stay valid when it grows. It is collected as a whole once nothing refers to it.
 */
export class Workspace {
  /** For the wrappers in this folder. */
  readonly kernels: KernelExports;
  threadCount: number = 1;
  /** The size of the memory, which never shrinks. */
  byteLength: number = 16 * PAGE;
  private readonly memory: WebAssembly.Memory;
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  private slots = new Slots(PAGE);
  private buffer: ArrayBufferLike;
  private scratch?: Int8Array;
  private queue?: TaskQueue;

  constructor() {
    this.memory = new WebAssembly.Memory({
      initial: this.byteLength / PAGE,
      maximum: MOST_PAGES,
      shared: true,
    });
    this.kernels = instantiateKernels(kernelModule(), this.memory);
    this.buffer = this.memory.buffer;
    this.buffers.add(this.buffer);
  }

  /** An array that may hold anything until it is written. */
  reserve<T extends WorkspaceArray>(type: ArrayType<T>, length: number): T {
    const size = slotSize(length * type.BYTES_PER_ELEMENT);
    const offset = this.slots.take(size);
    if (offset + size >= WORKSPACE_BYTES) {
      this.slots.release(offset, size);
      throw outOfMemory();
    }
    if (offset + size > this.byteLength) this.growTo(offset + size);
    return new type(this.buffer, offset, length);
  }

  zeros<T extends WorkspaceArray>(type: ArrayType<T>, length: number): T {
    const array = this.reserve(type, length);
    array.fill(0);
    return array;
  }

  copy<T extends WorkspaceArray>(type: ArrayType<T>, values: ArrayLike<number>): T {
    const array = this.reserve(type, values.length);
    array.set(values);
    return array;
  }

  /** Gives back whole arrays, for reuse by later ones. */
  free(...arrays: WorkspaceArray[]): void {
    for (const array of arrays) this.slots.release(this.address(array), slotSize(array.byteLength));
  }

  /** Gives back all the memory. No array of it may be used again. */
  clear(): void {
    this.slots = new Slots(PAGE);
    this.scratch = undefined;
    new Uint8Array(this.buffer, PAGE).fill(0);
  }

  owns(array: ArrayBufferView): boolean {
    return this.buffers.has(array.buffer);
  }

  /** For the wrappers in this folder. Checks what a kernel cannot: whose array, and how long. */
  address(array: WorkspaceArray, expectedLength: number = array.length): number {
    if (!this.owns(array)) throw new TypeError('A kernel was given an array of another workspace.');
    if (array.length !== expectedLength) {
      throw new RangeError(`A kernel needs ${expectedLength} numbers, but got ${array.length}.`);
    }
    return array.byteOffset;
  }

  /** For the wrappers in this folder: the address of a lasting copy of these integers. */
  table(values: ArrayLike<number>): number {
    return this.copy(Int32Array, values).byteOffset;
  }

  /** For the wrappers in this folder. Runs `kernel(...args, task, scratch)` for every task. */
  runTasks(kernel: TaskKernel, args: number[], tasks: number, scratchBytes: number = 0): void {
    const step = slotSize(scratchBytes);
    if (this.scratch === undefined || this.scratch.length < step * this.threadCount) {
      if (this.scratch) this.free(this.scratch);
      this.scratch = this.reserve(Int8Array, step * this.threadCount);
    }
    const scratch = this.scratch.byteOffset;
    if (this.queue && tasks > 1) return this.queue.run(kernel, args, tasks, scratch, step);
    const run = this.kernels[kernel] as (...args: number[]) => void;
    for (let task = 0; task < tasks; task++) run(...args, task, scratch);
  }

  /** Makes room for one more thread. Work goes on at one thread's pace until it has joined. */
  invite(): WorkspaceInvitation {
    this.queue ??= new TaskQueue(this.kernels);
    const thread = this.threadCount++;
    return { module: kernelModule(), memory: this.memory, queue: this.queue.buffer, thread };
  }

  /** Gives no more work to the threads that were invited. Only then can they be ended with no task lost. */
  dismiss(): void {
    this.queue = undefined;
    this.threadCount = 1;
  }

  private growTo(bytes: number): void {
    const pages = Math.ceil(Math.max(bytes, 1.25 * this.byteLength) / PAGE);
    this.memory.grow(Math.min(pages, MOST_PAGES) - this.byteLength / PAGE);
    this.buffer = this.memory.buffer;
    this.byteLength = this.buffer.byteLength;
    this.buffers.add(this.buffer);
  }
}

export function outOfMemory(): InputError {
  return new InputError(
    'This work needs more than 4 GB of memory at once. Use a coarser mesh, or a smaller batch or ' +
      'latent size.',
  );
}

/** Works on another thread's workspace until this thread is ended. */
export function joinWorkspace({ module, memory, queue, thread }: WorkspaceInvitation): never {
  return new TaskQueue(instantiateKernels(module, memory), queue).serve(thread);
}
