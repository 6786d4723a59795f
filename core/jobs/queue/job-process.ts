// The background process of one job. It opens the project itself, and reports to its parent.
import { Worker } from 'node:worker_threads';
import { describeFailure } from '../../project/file-errors.ts';
import { Project } from '../../project/project.ts';
import type { JobEvent } from '../context.ts';
import { siblingModule } from '../../threads/sibling-module.ts';
import { type JobRequest, type JobResult, runJob } from './job-request.ts';
import type { OrphanWatch } from './orphan-watch.ts';

export interface JobOutcome extends JobResult {
  readonly status: 'done' | 'cancelled' | 'failed';
  readonly error?: string;
}

export type ToJob =
  | { readonly type: 'start'; readonly projectPath: string; readonly request: JobRequest }
  | { readonly type: 'cancel' };
export type FromJob = JobEvent | { readonly type: 'outcome'; readonly outcome: JobOutcome };

const PROGRESS_MS = 100;

const cancellation = new AbortController();
const cancel = (): void => cancellation.abort();
let lastProgress = { stage: '', at: 0 };

/** The callback also takes the error of a parent that has gone. */
function send(message: FromJob, onSent: () => void = () => undefined): void {
  process.send?.(message, onSent);
}

function onEvent(event: JobEvent): void {
  if (event.type === 'progress') {
    const { stage, done, total } = event.progress;
    const at = performance.now();
    if (stage === lastProgress.stage && done < total && at - lastProgress.at < PROGRESS_MS) return;
    lastProgress = { stage, at };
  }
  send(event);
}

async function run(projectPath: string, request: JobRequest): Promise<JobOutcome> {
  const { signal } = cancellation;
  try {
    const result = await Project.use(projectPath, (project) =>
      runJob(project, request, { signal, onEvent }),
    );
    return { status: 'done', ...result };
  } catch (error) {
    if (error === signal.reason) return { status: 'cancelled' };
    return { status: 'failed', error: describeFailure(error, projectPath) };
  }
}

new Worker(siblingModule('orphan-watch', import.meta.url), {
  workerData: { parent: Number(process.argv[2]), graceMs: 2000 } satisfies OrphanWatch,
}).unref();
process.on('SIGINT', cancel).on('SIGTERM', cancel).on('disconnect', cancel);
process.on('message', (message: ToJob) => {
  if (message.type === 'cancel') return cancel();
  void run(message.projectPath, message.request).then((outcome) =>
    send({ type: 'outcome', outcome }, () => process.exit()),
  );
});
