import {
  Check,
  CircleAlert,
  CircleDashed,
  CircleHelp,
  CirclePause,
  History,
  TriangleAlert,
} from '@lucide/vue';
import type { Component } from 'vue';
import type { SceneWarning } from '../../core/scene/warnings.ts';
import type { Job, RunState, SequenceState } from '../../core/service/api/types.ts';
import { jobActivity, jobShare } from '../jobs/job-words.ts';

/** How a result stands, as an icon or a short text. */
export interface Mark {
  readonly meaning: string;
  readonly icon?: Component;
  readonly color?: string;
  readonly text?: string;
}

const OUT_OF_DATE: Mark = { meaning: 'Out of date', icon: History, color: 'warning' };
const percent = (share: number): string => `${Math.floor(100 * share)}%`;

export function warningMark(warnings: readonly SceneWarning[]): Mark | undefined {
  if (warnings.length === 0) return undefined;
  const meaning = warnings.map(({ message }) => message).join('\n');
  return { meaning, icon: TriangleAlert, color: 'warning' };
}

export function sequenceMark(
  { status, framesDone, frames, health }: SequenceState,
  warnings: readonly SceneWarning[],
): Mark {
  const warned = warningMark(warnings);
  if (warned && status === 'empty') return warned;
  switch (status) {
    case 'empty':
      return { meaning: 'Not simulated', icon: CircleDashed, color: 'muted' };
    case 'partial':
      return { meaning: `${framesDone} of ${frames} frames`, text: percent(framesDone / frames) };
    case 'done':
      if (!health) return { meaning: 'Not checked yet', icon: CircleHelp, color: 'muted' };
      if (health.problems.length > 0) {
        const meaning = health.problems.map(({ message }) => message).join('\n');
        return { meaning, icon: TriangleAlert, color: 'danger' };
      }
      return warned
        ? { ...warned, meaning: `Simulated. ${warned.meaning}` }
        : { meaning: 'Simulated', icon: Check, color: 'good' };
    case 'out-of-date':
      return OUT_OF_DATE;
    case 'invalid':
      return { meaning: 'Needs mending', icon: CircleAlert, color: 'danger' };
  }
}

export function runMark(run: RunState, job: Job | undefined): Mark {
  if (job) return { meaning: jobActivity(job), text: percent(jobShare(job)) };
  if (run.status === 'failed') return { meaning: 'Failed', icon: CircleAlert, color: 'danger' };
  if (run.outOfDate) return OUT_OF_DATE;
  return run.status === 'finished'
    ? { meaning: 'Trained', icon: Check, color: 'good' }
    : { meaning: 'Stopped', icon: CirclePause, color: 'muted' };
}
