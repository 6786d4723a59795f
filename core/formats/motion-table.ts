import { InputError } from '../errors/input-error.ts';
import { type Column, readTable } from './table.ts';

export interface MotionTable {
  /** Seconds since the first row, increasing. */
  readonly times: Float64Array;
  /** [row, column], as the file has them. */
  readonly values: readonly number[][];
  readonly firstLine: number;
  /** For each column of `values`, the unit that its header states. */
  readonly units: readonly (string | undefined)[];
}

const SECONDS_IN = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

/** A name, or the seconds in one step of a column that counts frames. */
export type TimeUnit = keyof typeof SECONDS_IN | number;

/** A long table whose rows are this far apart probably has its times in a smaller unit. */
const SUSPECT_STEP_SECONDS = 1;
const LONG_TABLE_ROWS = 20;

export function readMotionTable(
  bytes: Uint8Array,
  fileName: string,
  timeColumn: Column,
  valueColumns: readonly Column[],
  timeUnit?: TimeUnit,
): MotionTable {
  const { rows, units } = readTable(bytes, fileName, [timeColumn, ...valueColumns]);
  const stamps = rows.map(({ values }) => values[0]);
  const back = stamps.findIndex((time, at) => at > 0 && time <= stamps[at - 1]);
  if (back >= 0) {
    throw new InputError(
      `${fileName}: line ${rows[back].line}: time must increase, but ` +
        `${stamps[back]} follows ${stamps[back - 1]}.`,
    );
  }
  const stated = Object.keys(SECONDS_IN).find((name) => name === units[0]) as TimeUnit | undefined;
  if (stated && timeUnit && stated !== timeUnit) {
    throw new InputError(
      `${fileName}: column ${timeColumn} is in ${stated}, but "timeUnit" is ${timeUnit}.`,
    );
  }
  const unit = timeUnit ?? stated;
  const seconds = typeof unit === 'number' ? unit : SECONDS_IN[unit ?? 's'];
  const times = Float64Array.from(stamps, (time) => (time - stamps[0]) * seconds);
  const meanStep = times[rows.length - 1] / (rows.length - 1);
  // No hand or robot is logged once a second, but a count of frames or milliseconds looks so.
  const isSuspect = rows.length >= LONG_TABLE_ROWS && meanStep >= SUSPECT_STEP_SECONDS;
  if (!unit && isSuspect) {
    throw new InputError(
      `${fileName}: column ${timeColumn}: rows are ${meanStep.toPrecision(3)} apart. ` +
        'Give the time in seconds, or set "timeUnit" to "s", "ms", "us" or "ns".',
    );
  }
  return {
    times,
    values: rows.map(({ values }) => values.slice(1)),
    firstLine: rows[0].line,
    units: units.slice(1),
  };
}
