// When, in its sequence, each row of an observation table was seen.
import { InputError } from '../../errors/input-error.ts';
import { type MotionTable, readMotionTable } from '../../formats/motion-table.ts';
import type { TextTable } from '../../formats/table-rows.ts';
import type { SceneFiles } from '../files.ts';
import { timeSource } from '../motions/file-columns.ts';
import type { Motion } from '../motions/specs.ts';
import type { Warn } from '../warnings.ts';
import type { ObservationsSpec } from './specs.ts';

/** Eleven days. No recording is this long, so a later time counts from an epoch. */
const LEAST_EPOCH_SECONDS = 1e6;

export interface Timing {
  readonly motion: Motion;
  /** Of the sequence. */
  readonly seconds: number;
  readonly files: SceneFiles;
}

/** The time that the motion's table gives frame 0. */
function motionStart({ motion, files }: Timing): number | undefined {
  if (motion.kind !== 'file' || motion.rate !== undefined) return undefined;
  const { path, timeUnit } = motion;
  return readMotionTable(files(path), path, timeSource(motion), [], timeUnit).start;
}

/**
 * Seconds after frame 0. They are the table's own, unless those begin after the sequence's end.
 * Then they may be on the clock of the motion's table, or else on another, which is counted from
 * its first row.
 */
export function sequenceTimes(
  { times, start, isClock }: MotionTable,
  { path, delay }: ObservationsSpec,
  timing: Timing,
  warn: Warn,
): Float64Array {
  const from = (origin: number): Float64Array =>
    times.map((time) => time + (start - origin) - (delay ?? 0));
  const own = from(0);
  if (own[0] <= timing.seconds) return own;
  const shared = from(motionStart(timing) ?? 0);
  if (shared[0] <= timing.seconds && shared[shared.length - 1] > 0) return shared;
  if (!isClock && start < LEAST_EPOCH_SECONDS) return own;
  if (delay === undefined) {
    warn({
      kind: 'separate-clock',
      message: `${path}: its clock is not the motion's, so its first row is taken to show frame 0. Set "delay" to correct that, or to 0 to confirm it.`,
    });
  }
  return from(start);
}

/** Where rows are counted, an empty one may be an instant with no marker in sight, or nothing. */
export function refuseEmptyRows({ rows, dataAt }: TextTable, path: string): void {
  const after = rows.slice(dataAt).find(({ line }, at) => line !== rows[dataAt].line + at);
  if (!after) return;
  throw new InputError(
    `${path}: line ${after.line - 1} is empty, and "rate" counts rows. Delete it, or write NaN where no marker was seen.`,
  );
}
