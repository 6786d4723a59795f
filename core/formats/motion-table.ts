// Timed rows of chosen columns. What the columns mean is left to the caller.
import { InputError } from '../errors/input-error.ts';
import { clockTimeIn } from './table-cells.ts';
import { splitTable, type TextTable } from './table-rows.ts';
import {
  type Column,
  type ColumnRequest,
  readColumns,
  type TableLayout,
  tableLayout,
  type TableRow,
  type TableWarning,
} from './table.ts';

export interface MotionTable {
  /** Seconds since the first row, increasing. */
  readonly times: Float64Array;
  /** The first row's own time, in seconds. */
  readonly start: number;
  /** The times are written as dates or as times of day. */
  readonly isClock: boolean;
  /** [row, column], as the file has them. */
  readonly values: readonly number[][];
  /** Of each row in the file, from 1. */
  readonly lines: readonly number[];
  /** For each column of `values`, its index in the file. */
  readonly indices: readonly number[];
  /** For each column of `values`, the unit that its header states. */
  readonly units: readonly (string | undefined)[];
  readonly layout: TableLayout;
  readonly warnings: readonly TableWarning[];
}

const SECONDS_IN = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

/** A name, or the seconds in one step of a column that counts frames. */
export type TimeUnit = keyof typeof SECONDS_IN | number;

/** The column that holds the time or, for a table without one, its rows a second. */
export type TimeSource = Column | { readonly rate: number };

/** A long table whose rows are this far apart probably has its times in a smaller unit. */
const SUSPECT_STEP_SECONDS = 1;
const LONG_TABLE_ROWS = 20;
/** `rostopic echo -p` writes nanoseconds under these names, and does not say so. */
const ROS_TIME = /^(%time|field\.(.*\.)?stamp)$/;
const LEAST_ROS_STEP = 1e4;

/** A logger that is faster than its clock writes one time twice. The first such row is kept. */
function withoutRepeats(
  rows: readonly TableRow[],
  fileName: string,
): { kept: TableRow[]; warnings: TableWarning[] } {
  const kept = [rows[0]];
  const repeats: number[] = [];
  for (const row of rows.slice(1)) {
    const [time, last] = [row.values[0], kept[kept.length - 1].values[0]];
    if (time < last) {
      throw new InputError(
        `${fileName}: line ${row.line}: time must increase, but ${time} follows ${last}.`,
      );
    }
    if (time > last) kept.push(row);
    else repeats.push(row.line);
  }
  if (repeats.length === 0) return { kept, warnings: [] };
  const others =
    repeats.length === 1
      ? ''
      : ` So are ${repeats.length - 1} more of its ${rows.length} rows. If the rows are evenly ` +
        'spaced, give "rate" in place of the time.';
  const message = `${fileName}: line ${repeats[0]} repeats the time before it, and is left out.${others}`;
  return { kept, warnings: [{ kind: 'repeated-time', message }] };
}

function secondsInUnit(
  stamps: readonly number[],
  column: { place: string; header?: string; unit?: string },
  timeUnit?: TimeUnit,
): number {
  const stated = Object.keys(SECONDS_IN).find((name) => name === column.unit) as
    TimeUnit | undefined;
  if (stated && timeUnit && stated !== timeUnit) {
    throw new InputError(`${column.place} is in ${stated}, but "timeUnit" is ${timeUnit}.`);
  }
  const unit = timeUnit ?? stated;
  if (unit) return typeof unit === 'number' ? unit : SECONDS_IN[unit];
  const meanStep = (stamps[stamps.length - 1] - stamps[0]) / (stamps.length - 1);
  if (ROS_TIME.test(column.header ?? '') && meanStep >= LEAST_ROS_STEP) return SECONDS_IN.ns;
  // No hand or robot is logged once a second, but a count of frames or milliseconds looks so.
  if (stamps.length >= LONG_TABLE_ROWS && meanStep >= SUSPECT_STEP_SECONDS) {
    throw new InputError(
      `${column.place}: rows are ${meanStep.toPrecision(3)} apart. ` +
        'Give the time in seconds, or set "timeUnit" to "s", "ms", "us" or "ns".',
    );
  }
  return SECONDS_IN.s;
}

export function readTimedColumns(
  text: TextTable,
  fileName: string,
  time: TimeSource,
  valueColumns: readonly (Column | ColumnRequest)[],
  timeUnit?: TimeUnit,
): MotionTable {
  const layout = tableLayout(text);
  const requests = valueColumns.map((column) => (typeof column === 'object' ? column : { column }));
  if (typeof time === 'object') {
    const { rows, ...table } = readColumns(text, fileName, requests);
    return {
      ...table,
      times: Float64Array.from(rows, (_, row) => row / time.rate),
      start: 0,
      isClock: false,
      values: rows.map(({ values }) => values),
      lines: rows.map(({ line }) => line),
      layout,
    };
  }
  const remedy = 'Name the right one under "columns", or give "rate" if the table has no time.';
  const { rows, indices, units, warnings } = readColumns(text, fileName, [
    { column: time, allows: 'clock', remedy },
    ...requests,
  ]);
  const { kept, warnings: repeats } = withoutRepeats(rows, fileName);
  const stamps = kept.map(({ values }) => values[0]);
  const header = layout.stacks[indices[0]]?.at(-1);
  const place = `${fileName}: column ${time}`;
  const seconds = secondsInUnit(stamps, { place, header, unit: units[0] }, timeUnit);
  return {
    times: Float64Array.from(stamps, (stamp) => (stamp - stamps[0]) * seconds),
    start: stamps[0] * seconds,
    isClock: clockTimeIn(layout.rows[0]?.[indices[0]]) !== undefined,
    values: kept.map(({ values }) => values.slice(1)),
    lines: kept.map(({ line }) => line),
    indices: indices.slice(1),
    units: units.slice(1),
    layout,
    warnings: [...warnings, ...repeats],
  };
}

export function readMotionTable(
  bytes: Uint8Array,
  fileName: string,
  time: TimeSource,
  valueColumns: readonly (Column | ColumnRequest)[],
  timeUnit?: TimeUnit,
): MotionTable {
  return readTimedColumns(splitTable(bytes, fileName), fileName, time, valueColumns, timeUnit);
}
