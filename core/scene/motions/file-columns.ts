// Which columns of a table a file motion takes for what.
import { InputError } from '../../errors/input-error.ts';
import type { TimeSource } from '../../formats/motion-table.ts';
import type { Column } from '../../formats/table.ts';
import type { GraspColumns, MotionOf } from './specs.ts';

type FileMotion = MotionOf<'file'>;
/** What a motion table and an observation table have in common. */
export type TableSpec = Omit<FileMotion, 'kind'>;
export type PlacedColumns = GraspColumns & Required<Pick<GraspColumns, 'position'>>;

export const METRES_IN: ReadonlyMap<string, number> = new Map([
  ['mm', 0.001],
  ['cm', 0.01],
]);

/** @param units Those that a table states for its lengths. */
export function refuseUnscaled(
  units: readonly (string | undefined)[],
  { path, scale }: TableSpec,
): void {
  const unit = units.find((name = '') => METRES_IN.has(name));
  if (unit && scale === 1) {
    throw new InputError(
      `${path}: its lengths are in ${unit}. Set "scale" to ${METRES_IN.get(unit)}.`,
    );
  }
}

function entryOf({ columns = {} }: TableSpec, name: string): (typeof columns)[string] | undefined {
  return Object.hasOwn(columns, name) ? columns[name] : undefined;
}

/** @param place Begins a message. */
export function timeSource(motion: TableSpec, place = 'motion', usual = 'time'): TimeSource {
  const { rate, timeUnit } = motion;
  const time = entryOf(motion, 'time');
  if (typeof time === 'object') throw new InputError(`${place}.columns.time: give one column.`);
  if (rate === undefined) return time ?? usual;
  if (time === undefined && timeUnit === undefined) return { rate };
  throw new InputError(
    `${place}.rate: it is for a table with no time, so leave out "timeUnit" and "columns.time".`,
  );
}

/** In the long form, with the usual headers where the motion names none. */
export function graspColumns(motion: FileMotion, name: string, place = 'motion'): PlacedColumns {
  const entry = (name === 'time' ? undefined : entryOf(motion, name)) ?? {};
  if (typeof entry !== 'object') {
    throw new InputError(`${place}.columns.${name}: give three columns, for x, y and z.`);
  }
  if (Array.isArray(entry)) return { position: entry };
  return { ...entry, position: entry.position ?? [`${name}_x`, `${name}_y`, `${name}_z`] };
}

/** The short form where it says as much. */
export function shortestForm(columns: PlacedColumns): PlacedColumns | PlacedColumns['position'] {
  const { position, ...others } = columns;
  return Object.values(others).every((value) => value === undefined) ? position : columns;
}

export function turnColumns({ quaternion, rotationVector }: GraspColumns): readonly Column[] {
  return quaternion ?? rotationVector ?? [];
}

export function gripperColumn({ closed }: GraspColumns): Column | undefined {
  return typeof closed === 'object' ? closed?.column : closed;
}
