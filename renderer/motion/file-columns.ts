import { columnsAnswering } from '../../core/formats/table-header.ts';
import type { Column, TablePreview } from '../../core/formats/table.ts';
import type { MotionOf } from '../../core/scene/schema.ts';

/** Those that give the time, or a grasp's x, y and z: as the motion names them, or as is usual. */
export function columnsOf({ columns = {} }: MotionOf<'file'>, name: string): Column[] {
  if (Object.hasOwn(columns, name)) return [columns[name]].flat();
  return name === 'time' ? [name] : ['x', 'y', 'z'].map((axis) => `${name}_${axis}`);
}

/** Undefined unless exactly one column answers to it. */
export function columnIndex({ stacks }: TablePreview, column: Column): number | undefined {
  if (typeof column === 'number') return column;
  const found = columnsAnswering(column, stacks);
  return found.length === 1 ? found[0] : undefined;
}
