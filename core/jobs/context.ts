import { availableParallelism } from 'node:os';
import type { BackendChoice, LossPoint, TrainingPreview } from '../learn/training/run.ts';
import { threadsThatFit } from '../project/address-limit.ts';

export interface JobProgress {
  /** Such as `simulating`, `checking`, `preparing`, `extending`, `embedding`, `dynamics` or `evaluating`. */
  readonly stage: string;
  /** Frames or training steps. `total` is 0 where the work cannot be counted. */
  readonly done: number;
  readonly total: number;
  readonly secondsLeft?: number;
}

/** Frames were stored, and can be read. They are of the sequence with this `inputHash`. */
export interface FramesEvent {
  readonly type: 'frames';
  readonly sequence: string;
  readonly inputHash: string;
  readonly framesDone: number;
}

/** A resumed run repeats steps after its checkpoint: drop points at or after `point.step`. */
export interface LossEvent {
  readonly type: 'loss';
  readonly run: string;
  readonly point: LossPoint;
}

export type JobEvent =
  | FramesEvent
  | LossEvent
  | { readonly type: 'progress'; readonly progress: JobProgress }
  | { readonly type: 'backend'; readonly backend: BackendChoice }
  | ({ readonly type: 'preview'; readonly step: number } & TrainingPreview)
  /** The status of a sequence or of a run has changed in the project. */
  | { readonly type: 'saved' };

/** How a front follows and stops an operation. */
export interface JobContext {
  /** On abort the operation saves what it has, then rejects with the reason. */
  readonly signal?: AbortSignal;
  readonly threads?: number;
  onEvent?(event: JobEvent): void;
}

/** @param ownBytes The address space that each thread reserves for a workspace of its own. */
export function threadCount({ threads }: JobContext, ownBytes: number = 0): number {
  return Math.min(threads ?? availableParallelism(), threadsThatFit(ownBytes));
}
