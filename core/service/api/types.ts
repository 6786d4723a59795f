import type { FramesEvent, LossEvent } from '../../jobs/context.ts';
import type { Job } from '../../jobs/queue/job-queue.ts';
import type { ProjectState } from '../../project/state.ts';

export type { JobProgress } from '../../jobs/context.ts';
export type { Job } from '../../jobs/queue/job-queue.ts';
export type {
  ModelState,
  ProjectState,
  RunState,
  SceneVersion,
  SequenceState,
} from '../../project/state.ts';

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

/** Sent as JSON on the WebSocket. A new connection first gets `project`, then a `job` for each. */
export type ServiceEvent =
  /** Opened, closed (null), edited, or changed by a job: as work begins and as it finishes. */
  | { readonly type: 'project'; readonly project: ProjectState | null }
  | { readonly type: 'job'; readonly job: Job }
  | FramesEvent
  | LossEvent;

/** The body of every reply with a status of 400 or more. */
export interface ErrorReply {
  readonly error: string;
}
