import type { Job } from '../../core/service/api/types.ts';
import { formatDuration } from '../ui/format.ts';

const STAGES: Record<string, string> = {
  settling: 'Settling the cloth',
  simulating: 'Simulating',
  checking: 'Checking the frames',
  preparing: 'Preparing the frames',
  extending: 'Simulating extra motions',
  embedding: 'Training the embedding',
  dynamics: 'Training the dynamics',
  joint: 'Training both together',
  'coarse mesh': 'Simulating a coarser mesh',
  'other tolerance': 'Simulating at another tolerance',
  evaluating: 'Scoring the model',
  fitting: 'Fitting the material',
  planning: 'Searching for a motion',
};

const STATUSES = {
  queued: 'Waiting',
  cancelling: 'Stopping',
  done: 'Done',
  cancelled: 'Stopped',
  failed: 'Failed',
};

export function isUnderWay({ status }: Job): boolean {
  return status === 'queued' || status === 'running' || status === 'cancelling';
}

export function jobTitle({ request }: Job): string {
  if (request.kind === 'simulate') {
    return `Simulate ${request.sequences?.join(', ') ?? 'the missing frames'}`;
  }
  if (request.kind === 'check') return 'Check the frames';
  if (request.kind === 'fit') return 'Fit the material';
  if (request.kind === 'plan') return `Plan ${request.sequence}`;
  return `${request.kind === 'train' ? 'Train' : 'Score'} ${request.name}`;
}

export function jobActivity({ status, progress }: Job): string {
  if (status !== 'running') return STATUSES[status];
  return progress ? (STAGES[progress.stage] ?? progress.stage) : 'Starting';
}

export function jobTimeLeft({ progress }: Job): string {
  return progress?.secondsLeft === undefined ? '' : `${formatDuration(progress.secondsLeft)} left`;
}

export function jobShare({ progress }: Job): number {
  return progress?.total ? progress.done / progress.total : 0;
}
