// What the desktop shows of the service's jobs.
import type { Job } from '../core/service/api/types.ts';

/** Electron's values for a task bar with no progress, and with progress that cannot be counted. */
export const NO_PROGRESS = -1;
export const UNKNOWN_PROGRESS = 2;

export function taskBarProgress(activeJobs: readonly Job[]): number {
  if (activeJobs.length === 0) return NO_PROGRESS;
  const progress = activeJobs.find(({ status }) => status !== 'queued')?.progress;
  return progress?.total ? Math.min(progress.done / progress.total, 1) : UNKNOWN_PROGRESS;
}

/** Such as `The training of "first"`, to begin a sentence. */
export function nameOfJob({ request }: Job): string {
  if (request.kind === 'train') return `The training of "${request.name}"`;
  return request.kind === 'simulate' ? 'The simulation' : 'A job';
}
