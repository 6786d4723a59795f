import type { LossPoint } from '../../learn/run.ts';
import type { ProjectState } from '../../project/state.ts';
import type { JobRequest } from './routes.ts';

export type { ModelState, ProjectState, RunState, SequenceState } from '../../project/state.ts';

export interface ExampleSummary {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
}

export interface RecentProject {
  readonly path: string;
  readonly name: string;
  /** ISO 8601. */
  readonly openedAt: string;
}

export interface StartPage {
  readonly examples: readonly ExampleSummary[];
  /** Newest first, without files that have gone. */
  readonly recent: readonly RecentProject[];
  /** Where new projects are made. */
  readonly projectsFolder: string;
}

export interface JobProgress {
  /** `simulating`, `preparing`, `embedding`, `dynamics`, `joint` or `evaluating`. */
  readonly stage: string;
  /** Frames or training steps. `total` is 0 where the work cannot be counted. */
  readonly done: number;
  readonly total: number;
  readonly secondsLeft?: number;
}

/** Jobs run one at a time, in the order they were started. */
export interface Job {
  readonly id: number;
  readonly request: JobRequest;
  readonly status: 'queued' | 'running' | 'cancelling' | 'done' | 'cancelled' | 'failed';
  readonly progress?: JobProgress;
  /** Why it failed, in one line. */
  readonly error?: string;
}

/** Sent as JSON on the WebSocket. A new connection first gets `project`, then a `job` for each. */
export type ServiceEvent =
  /** Opened, closed (null), edited, or changed by a job: as work begins and as it finishes. */
  | { readonly type: 'project'; readonly project: ProjectState | null }
  | { readonly type: 'job'; readonly job: Job }
  /** Frames were stored, and can be read. They are of the sequence with this `inputHash`. */
  | {
      readonly type: 'frames';
      readonly sequence: string;
      readonly inputHash: string;
      readonly framesDone: number;
    }
  /** A resumed run repeats steps after its checkpoint: drop points at or after `point.step`. */
  | { readonly type: 'loss'; readonly run: string; readonly point: LossPoint };

/** The body of every reply with a status of 400 or more. */
export interface ErrorReply {
  readonly error: string;
}
