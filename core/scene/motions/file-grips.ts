// How a table opens and closes a grasp.
import { InputError } from '../../errors/input-error.ts';
import type { Warn } from '../warnings.ts';
import type { GraspTable, LoggedGrasp } from './file-table.ts';

/** For each row, whether the grasp holds the cloth. Undefined where the motion names no gripper. */
export function loggedGrips(
  { path, values, lines }: GraspTable,
  { name, columns: { closed }, at }: LoggedGrasp,
  warn?: Warn,
): boolean[] | undefined {
  if (closed === undefined || closed === null) return undefined;
  const grips = values.map(({ [at.gripper]: value }, row) => {
    if (typeof closed === 'object') {
      return value < (closed.below ?? Infinity) && value > (closed.above ?? -Infinity);
    }
    if (value === 0 || value === 1) return value === 1;
    throw new InputError(
      `${path}: line ${lines[row]}, column ${closed}: ${value} is neither 0 nor 1. For a width, ` +
        `write "closed": {"column": ${JSON.stringify(closed)}, "below": THRESHOLD}.`,
    );
  });
  if (!grips.includes(true)) {
    warn?.({
      kind: 'never-closed',
      message: `${path}: "${name}" is open in every row, so it never holds the cloth. Check its "closed".`,
    });
  }
  return grips;
}
