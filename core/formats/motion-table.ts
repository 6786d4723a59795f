import { InputError } from '../errors/input-error.ts';
import { type Column, readTable } from './table.ts';

export interface MotionTable {
  /** Seconds since the first row, increasing. */
  readonly times: Float64Array;
  /** [row, column], as the file has them. */
  readonly values: readonly number[][];
  readonly firstLine: number;
}

/** A long table whose rows are further apart than this has its times in a smaller unit. */
const MAX_MEAN_STEP_SECONDS = 4;
const LONG_TABLE_ROWS = 20;

export function readMotionTable(
  bytes: Uint8Array,
  fileName: string,
  timeColumn: Column,
  valueColumns: readonly Column[],
): MotionTable {
  const rows = readTable(bytes, fileName, [timeColumn, ...valueColumns]);
  const stamps = rows.map(({ values }) => values[0]);
  const back = stamps.findIndex((time, at) => at > 0 && time <= stamps[at - 1]);
  if (back >= 0) {
    throw new InputError(
      `${fileName}: line ${rows[back].line}: time must increase, but ` +
        `${stamps[back]} follows ${stamps[back - 1]}.`,
    );
  }
  const times = Float64Array.from(stamps, (time) => time - stamps[0]);
  const meanStep = times[rows.length - 1] / (rows.length - 1);
  if (rows.length >= LONG_TABLE_ROWS && meanStep > MAX_MEAN_STEP_SECONDS) {
    throw new InputError(
      `${fileName}: column ${timeColumn}: rows are ${meanStep.toPrecision(3)} apart. ` +
        'Give the time in seconds.',
    );
  }
  return { times, values: rows.map(({ values }) => values.slice(1)), firstLine: rows[0].line };
}
