import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import type { Health } from '../../health/problem.ts';
import { WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedScene, SampledSequence } from '../../project/resolved-scene.ts';
import { healthKey } from '../../project/sequence-health.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { takesNearest } from '../../scene/grasps/takings.ts';
import { withSources } from '../../scene/starts/specs.ts';
import { type JobContext, threadCount } from '../context.ts';
import { siblingModule } from '../../threads/sibling-module.ts';
import { checkHealth } from './check-health.ts';
import { storeRecordings } from './recordings.ts';
import { storeSettled } from './settle.ts';
import type { SimulationTask, WorkerReply, WorkerSetup } from './simulate-worker.ts';
import { startOf } from './starts.ts';

export interface SimulationResult extends Health {
  /** Made by this call: 0 if all were up to date. */
  readonly frames: number;
  /** Solving only, within one sequence. */
  readonly msPerFrame: number;
  /** Of the chosen sequences, whenever they were made. */
  readonly totalFrames: number;
  /** How many of `totalFrames` missed the force tolerance. */
  readonly unconverged: number;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Sequences with one hash share their frames, so the first stands for them all. */
export function distinctSequences<Sequence extends { readonly inputHash: string }>(
  sequences: readonly Sequence[],
): Sequence[] {
  return sequences.filter(
    ({ inputHash }, at) => sequences.findIndex((other) => other.inputHash === inputHash) === at,
  );
}

/** The named sequences, or all if none is named, and those that they start from. There must be one. */
export function chosenSequences(
  project: Project,
  names?: readonly string[],
  resolved: ResolvedScene = project.resolved(),
): SampledSequence[] {
  const chosen = new Set(names ?? resolved.sequences.map(({ name }) => name));
  const named = Array.from(chosen, (name) => resolved.find(name));
  const sequences = withSources(resolved.sequences, named).map(({ name }) =>
    resolved.sequence(name),
  );
  if (sequences.length === 0) {
    throw new InputError(`${project.path}: there is no sequence to simulate. Add one first.`);
  }
  return sequences;
}

/** Whether a sequence's last two frames are too little to go on from exactly. */
function needsSavedState({ integrator, grasps }: Cloth, { start }: SampledSequence): boolean {
  return integrator !== undefined || start !== undefined || grasps.some(takesNearest);
}

/** One call's workers, which share a queue of sequences. */
class Simulation {
  framesMade = 0;
  framesSolved = 0;
  solveMs = 0;
  private readonly project: Project;
  private readonly resolved: ResolvedScene;
  private readonly cloth: Cloth;
  private readonly context: JobContext;
  private readonly queue: SampledSequence[];
  /** By hash, those that a worker has now. */
  private readonly running = new Map<string, Promise<unknown>>();
  /** The `spare` flag of each worker that has a sequence. */
  private readonly busy = new Set<Int32Array>();
  private readonly threads: number;
  private readonly framesToMake: number;
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly failures: unknown[] = [];
  private readonly startedAt = performance.now();

  constructor(
    project: Project,
    resolved: ResolvedScene,
    sequences: SampledSequence[],
    context: JobContext,
  ) {
    this.project = project;
    this.resolved = resolved;
    this.cloth = resolved.cloth;
    this.context = context;
    this.threads = threadCount(context, WORKSPACE_BYTES);
    const missing = ({ frames, inputHash }: SampledSequence): number =>
      frames - project.frames.stored(inputHash).framesDone;
    const unfinished = distinctSequences(sequences).filter((one) => missing(one) > 0);
    // Longest first, so that the threads finish together.
    this.queue = unfinished.sort((a, b) => missing(b) - missing(a));
    this.framesToMake = sum(this.queue.map(missing));
  }

  async run(): Promise<void> {
    if (this.queue.length === 0) return;
    const { signal } = this.context;
    const halt = (): void => void Atomics.store(this.stop, 0, 1);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', halt);
    this.reportProgress();
    const length = Math.min(this.threads, this.queue.length);
    await Promise.all(
      Array.from({ length }, () =>
        this.runWorker().catch((error: unknown) => {
          this.failures.push(error);
          halt();
        }),
      ),
    );
    signal?.removeEventListener('abort', halt);
    if (this.failures.length > 0) throw this.failures[0];
    signal?.throwIfAborted();
  }

  private async runWorker(): Promise<void> {
    const spare = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerSetup = { cloth: this.cloth, stop: this.stop, spare };
    const worker = new Worker(siblingModule('simulate-worker', import.meta.url), { workerData });
    try {
      while (this.queue.length > 0 && !this.stop[0]) {
        const next = this.takeReady();
        if (!next) {
          await Promise.race(this.running.values());
          continue;
        }
        const run = this.simulateOn(worker, next).finally(() => {
          this.running.delete(next.inputHash);
          this.busy.delete(spare);
          this.shareSpareThreads();
        });
        this.running.set(next.inputHash, run);
        this.busy.add(spare);
        this.shareSpareThreads();
        await run;
      }
    } finally {
      await worker.terminate();
    }
  }

  /** Each thread that has no sequence of its own may help a worker that has. */
  private shareSpareThreads(): void {
    const readyCount = this.queue.filter((one) => this.isReady(one)).length;
    let left = this.threads - this.busy.size - readyCount;
    for (const spare of this.busy) Atomics.store(spare, 0, Number(left-- > 0));
  }

  /** Whether its source, if it has one, is neither waiting nor under way. */
  private isReady({ startKey }: SampledSequence): boolean {
    if (!startKey) return true;
    const { inputHash } = startKey;
    return !this.running.has(inputHash) && !this.queue.some((one) => one.inputHash === inputHash);
  }

  private takeReady(): SampledSequence | undefined {
    const at = this.queue.findIndex((one) => this.isReady(one));
    return at < 0 ? undefined : this.queue.splice(at, 1)[0];
  }

  /** With its true poses, where those had to wait for its start. */
  private aimed(sequence: SampledSequence): SampledSequence {
    if (!sequence.isProvisional) return sequence;
    const { sequences } = this.project.resolved();
    const same = sequences.find(({ inputHash }) => inputHash === sequence.inputHash);
    return same?.track ? same : sequence;
  }

  private async simulateOn(worker: Worker, sequence: SampledSequence): Promise<void> {
    const { name, inputHash } = sequence;
    const { frames, checkpoints, health } = this.project;
    let task: SimulationTask;
    try {
      task = this.taskFor(this.aimed(sequence));
    } catch (error) {
      // Its source has diverged, which leaves the others to finish.
      if (!(error instanceof InputError)) throw error;
      return void this.failures.push(error);
    }
    worker.postMessage({ ...task, obstacles: sequence.obstacles });
    for await (const [reply] of on(worker, 'message') as AsyncIterable<[WorkerReply]>) {
      if (reply.type === 'end') {
        // A sequence that diverges leaves the others to finish.
        const place = `${this.project.path}: sequence "${name}"`;
        if (reply.failure) this.failures.push(new InputError(`${place}, ${reply.failure}`));
        break;
      }
      const { firstFrame, residuals } = reply.chunk;
      this.project.atomically(() => {
        frames.append(name, inputHash, reply.chunk, this.cloth.tolerance);
        // Another process may be further on.
        const isLatest = frames.stored(inputHash).framesDone === firstFrame + residuals.length;
        if (task.savesState && isLatest) checkpoints.write(inputHash, reply.state);
        if (reply.findings) health.write(healthKey(this.resolved, sequence), reply.findings);
      });
      this.framesMade += residuals.length;
      this.framesSolved += residuals.length - (firstFrame === 0 ? 1 : 0);
      this.solveMs += reply.solveMs;
      const framesDone = firstFrame + residuals.length;
      if (firstFrame === 0) this.context.onEvent?.({ type: 'saved' });
      this.context.onEvent?.({ type: 'frames', sequence: name, inputHash, framesDone });
      this.reportProgress();
    }
    this.context.onEvent?.({ type: 'saved' });
  }

  private taskFor(sequence: SampledSequence): SimulationTask {
    const { track, inputHash } = sequence;
    const start = startOf(this.project, sequence);
    const savesState = needsSavedState(this.cloth, sequence);
    const { frames, checkpoints } = this.project;
    return this.project.atomically(() => {
      const firstFrame = frames.stored(inputHash).framesDone;
      if (firstFrame === 0) return { track, firstFrame, start, savesState };
      if (savesState) {
        const from = checkpoints.read(inputHash);
        // It has none if another process has just finished the sequence.
        return from
          ? { track, firstFrame, from, savesState }
          : { track, firstFrame: track.frameCount };
      }
      const [twoBack, oneBack] = [2, 1].map((back) =>
        frames.read(inputHash, Math.max(firstFrame - back, 0), 1),
      );
      return { track, firstFrame, from: { twoBack, oneBack } };
    });
  }

  private reportProgress(): void {
    const { framesMade: done, framesToMake: total } = this;
    const seconds = (performance.now() - this.startedAt) / 1000;
    const secondsLeft = done > 0 ? (seconds * (total - done)) / done : undefined;
    const progress = { stage: 'simulating', done, total, secondsLeft };
    this.context.onEvent?.({ type: 'progress', progress });
  }
}

/** A sequence that needs its saved state, and has lost it, starts again. */
function discardUnresumable(project: Project, { inputHash, frames }: SampledSequence): void {
  const isStuck = (): boolean => {
    const { framesDone } = project.frames.stored(inputHash);
    const savedFrame = project.checkpoints.read(inputHash)?.[0];
    return framesDone > 0 && framesDone < frames && savedFrame !== framesDone - 1;
  };
  if (isStuck()) project.atomically(() => isStuck() && project.frames.discard(inputHash));
}

/** Runs the reference simulator on whatever the named sequences lack, or all if none is named. */
export async function simulate(
  project: Project,
  names: readonly string[] | undefined,
  context: JobContext = {},
): Promise<SimulationResult> {
  // Read once, since another process may edit the scene at any moment.
  const resolved = project.resolved();
  const sequences = chosenSequences(project, names, resolved);
  for (const { inputHash } of sequences) project.frames.discardDamaged(inputHash);
  storeRecordings(project);
  const { cloth } = resolved;
  for (const one of sequences) if (needsSavedState(cloth, one)) discardUnresumable(project, one);
  if (sequences.some(({ recording }) => !recording)) await storeSettled(project, resolved, context);
  const simulation = new Simulation(project, resolved, sequences, context);
  await simulation.run();
  // Unless the scene was edited meanwhile, this has the poses that waited for a start.
  const latest = project.resolved();
  const stored = sequences.map(({ inputHash }) => project.frames.stored(inputHash));
  return {
    frames: simulation.framesMade,
    msPerFrame: simulation.solveMs / Math.max(1, simulation.framesSolved),
    totalFrames: sum(stored.map(({ framesDone }) => framesDone)),
    unconverged: sum(stored.map(({ unconverged }) => unconverged)),
    ...(await checkHealth(
      project,
      sequences.map(({ name }) => name),
      context,
      latest.scene === resolved.scene ? latest : resolved,
    )),
  };
}
