import { fork } from 'node:child_process';
import type { BackendChoice } from '../../learn/training/run.ts';
import type { FramesEvent, JobEvent, JobProgress, LossEvent } from '../context.ts';
import { siblingModule } from '../../threads/sibling-module.ts';
import type { FromJob, JobOutcome, ToJob } from './job-process.ts';
import type { JobRequest, JobResult } from './job-request.ts';

/** Jobs run one at a time, in the order they were started. */
export interface Job extends JobResult {
  readonly id: number;
  readonly request: JobRequest;
  readonly status: 'queued' | 'running' | 'cancelling' | 'done' | 'cancelled' | 'failed';
  readonly progress?: JobProgress;
  /** Of a training, once it has chosen one. */
  readonly backend?: BackendChoice;
  /** The held-out frame that a running training last predicted. Its vertices come apart. */
  readonly preview?: { readonly step: number; readonly sequence: string; readonly frame: number };
  /** Why it failed, in one line. */
  readonly error?: string;
}

export type QueueEvent =
  | FramesEvent
  | LossEvent
  | { readonly type: 'job'; readonly job: Job }
  | { readonly type: 'saved' };

/** A cancelled job that has not stopped by then is killed. What it has stored is safe. */
const CANCEL_GRACE_MS = 10_000;
const ENDED_JOBS_KEPT = 50;

let nextId = 1;

export function isActive({ status }: Job): boolean {
  return status === 'queued' || status === 'running' || status === 'cancelling';
}

/** One project's jobs, each in its own process, so that none can stall or crash the service. */
export class JobQueue {
  /** [vertex, 3] of the running job's `preview`. */
  previewPositions?: Float32Array;
  private readonly projectPath: string;
  private readonly emit: (event: QueueEvent) => void;
  private readonly jobs = new Map<number, Job>();
  private tail: Promise<void> = Promise.resolve();
  private cancelRunning?: () => void;

  constructor(projectPath: string, emit: (event: QueueEvent) => void) {
    this.projectPath = projectPath;
    this.emit = emit;
  }

  list(): Job[] {
    return [...this.jobs.values()];
  }

  start(request: JobRequest): Job {
    const ended = this.list().filter((job) => !isActive(job));
    for (const { id } of ended.slice(0, -ENDED_JOBS_KEPT)) this.jobs.delete(id);
    const job: Job = { id: nextId++, request, status: 'queued' };
    this.jobs.set(job.id, job);
    this.emit({ type: 'job', job });
    this.tail = this.tail.then(() => this.run(job));
    return job;
  }

  cancel(id: number): Job | undefined {
    const status = this.jobs.get(id)?.status;
    if (status === 'queued') this.update(id, { status: 'cancelled' });
    if (status === 'running') {
      this.update(id, { status: 'cancelling' });
      this.cancelRunning?.();
    }
    return this.jobs.get(id);
  }

  /** Cancels every job, and resolves once no process is left. */
  stop(): Promise<void> {
    for (const id of this.jobs.keys()) this.cancel(id);
    return this.tail;
  }

  private update(id: number, change: Partial<Job>): void {
    const job = { ...(this.jobs.get(id) as Job), ...change };
    this.jobs.set(id, job);
    this.emit({ type: 'job', job });
  }

  private async run({ id, request }: Job): Promise<void> {
    if (this.jobs.get(id)?.status !== 'queued') return;
    this.update(id, { status: 'running' });
    const outcome = await this.runInProcess(id, request).catch((error: Error): JobOutcome => ({
      status: 'failed',
      error: error.message,
    }));
    // The project first, so that whoever waits for the job finds its results there.
    this.emit({ type: 'saved' });
    this.previewPositions = undefined;
    this.update(id, { ...outcome, preview: undefined });
  }

  private onJobEvent(id: number, event: JobEvent): void {
    if (event.type === 'progress') this.update(id, { progress: event.progress });
    else if (event.type === 'backend') this.update(id, { backend: event.backend });
    else if (event.type === 'preview') {
      const { step, sequence, frame, positions } = event;
      this.previewPositions = positions;
      this.update(id, { preview: { step, sequence, frame } });
    } else this.emit(event);
  }

  private runInProcess(id: number, request: JobRequest): Promise<JobOutcome> {
    return new Promise((resolve, reject) => {
      const child = fork(siblingModule('job-process', import.meta.url), [String(process.pid)], {
        env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
        execArgv: [],
        // A preview's vertices travel as bytes.
        serialization: 'advanced',
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      });
      // A process that cannot be told is ending, and 'close' reports that.
      const tell = (message: ToJob): void => void child.send(message, () => undefined);
      let outcome: JobOutcome | undefined;
      let killTimer: NodeJS.Timeout | undefined;
      this.cancelRunning = () => {
        tell({ type: 'cancel' });
        killTimer = setTimeout(() => child.kill('SIGKILL'), CANCEL_GRACE_MS);
      };
      child.on('message', (message: FromJob) => {
        if (message.type === 'outcome') outcome = message.outcome;
        else this.onJobEvent(id, message);
      });
      child.on('error', reject);
      child.on('close', (code, signal) => {
        clearTimeout(killTimer);
        if (outcome || killTimer) return resolve(outcome ?? { status: 'cancelled' });
        const cause = signal ?? `exit code ${code}`;
        reject(new Error(`The job's process ended early (${cause}). Start it again to resume.`));
      });
      tell({ type: 'start', projectPath: this.projectPath, request });
    });
  }
}
