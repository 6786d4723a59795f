// Reads and changes the columns of a file motion, as the window shows them.
import { columnsAnswering } from '../../core/formats/table-header.ts';
import type { Column, TablePreview } from '../../core/formats/table.ts';
import {
  graspColumns,
  gripperColumn,
  type PlacedColumns,
  shortestForm,
  type TableSpec,
  timeSource,
  turnColumns,
} from '../../core/scene/motions/file-columns.ts';
import type { MotionOf } from '../../core/scene/schema.ts';

type FileMotion = MotionOf<'file'>;

export interface ColumnUse {
  readonly label: string;
  readonly count: number;
  /** What a grasp takes from `count` columns that begin at this one. */
  readonly from: (at: number) => Partial<PlacedColumns>;
}

export const GRASP_USES: readonly ColumnUse[] = [
  { label: 'X, Y, Z from here', count: 3, from: (at) => ({ position: [at, at + 1, at + 2] }) },
  {
    label: 'quaternion X, Y, Z, W from here',
    count: 4,
    from: (at) => turnFrom([at, at + 1, at + 2, at + 3]),
  },
  {
    label: 'quaternion W, X, Y, Z from here',
    count: 4,
    from: (at) => turnFrom([at + 1, at + 2, at + 3, at]),
  },
  { label: 'rotation vector from here', count: 3, from: (at) => turnFrom([at, at + 1, at + 2]) },
  { label: 'gripper', count: 1, from: (at) => ({ closed: at }) },
];

/** Four columns are a quaternion, and three a rotation vector. None declines the table's rotation. */
export function turnFrom(columns: readonly Column[]): Partial<PlacedColumns> {
  const [x, y, z, w] = columns;
  if (columns.length === 3) return { quaternion: undefined, rotationVector: [x, y, z] };
  return { quaternion: columns.length === 4 ? [x, y, z, w] : null, rotationVector: undefined };
}

export function withGraspColumns(
  motion: FileMotion,
  name: string,
  changes: Partial<PlacedColumns>,
): Partial<FileMotion> {
  const columns = shortestForm({ ...graspColumns(motion, name), ...changes });
  return { columns: { ...motion.columns, [name]: columns } };
}

export function withTimeColumn({ columns }: FileMotion, time: Column): Partial<FileMotion> {
  return { columns: { ...columns, time }, rate: undefined };
}

export function withRate({ columns = {} }: TableSpec, rate: number): Partial<FileMotion> {
  const grasps = Object.entries(columns).filter(([name]) => name !== 'time');
  return { columns: Object.fromEntries(grasps), rate, timeUnit: undefined };
}

/** Undefined unless exactly one column answers to it. */
function columnIndex({ stacks }: TablePreview, column: Column): number | undefined {
  if (typeof column === 'number') return column;
  const found = columnsAnswering(column, stacks);
  return found.length === 1 ? found[0] : undefined;
}

/** What each column that is in use gives, such as "left X". */
export function columnLabels(
  motion: FileMotion,
  grasps: readonly string[],
  table: TablePreview,
): Map<number, string> {
  const labels = new Map<number, string>();
  const label = (column: Column | undefined, text: string): void => {
    const index = column === undefined ? undefined : columnIndex(table, column);
    if (index !== undefined) labels.set(index, text);
  };
  const time = timeSource(motion);
  if (typeof time !== 'object') label(time, 'Time');
  for (const name of grasps) {
    const columns = graspColumns(motion, name);
    columns.position.forEach((column, axis) => label(column, `${name} ${'XYZ'[axis]}`));
    turnColumns(columns).forEach((column, axis) => label(column, `${name} turn ${'XYZW'[axis]}`));
    label(gripperColumn(columns), `${name} gripper`);
  }
  return labels;
}
