import type { Job } from '../../core/service/api/types.ts';
import { formatDuration } from '../ui/format.ts';

const STAGES: Record<string, string> = {
  simulating: 'Simulating',
  preparing: 'Preparing the frames',
  embedding: 'Training the embedding',
  dynamics: 'Training the dynamics',
  joint: 'Training both together',
  evaluating: 'Scoring the model',
};

export function jobActivity({ status, progress }: Job): string {
  if (status === 'queued') return 'Waiting';
  if (status === 'cancelling') return 'Stopping';
  return progress ? (STAGES[progress.stage] ?? progress.stage) : 'Starting';
}

export function jobTimeLeft({ progress }: Job): string {
  return progress?.secondsLeft === undefined ? '' : `${formatDuration(progress.secondsLeft)} left`;
}

export function jobShare({ progress }: Job): number {
  return progress?.total ? progress.done / progress.total : 0;
}
