// Reads the columns that a file motion names, and warns of those that it passes over.
import { type MotionTable, readMotionTable } from '../../formats/motion-table.ts';
import { findQuantities, type Quantity } from '../../formats/table-quantities.ts';
import type { ColumnRequest, TableLayout } from '../../formats/table.ts';
import { quoted } from '../../formats/text.ts';
import type { SceneWarning } from '../warnings.ts';
import {
  graspColumns,
  gripperColumn,
  type PlacedColumns,
  refuseUnscaled,
  timeSource,
  turnColumns,
} from './file-columns.ts';
import { graspIndex, type MotionContext } from './path.ts';
import type { MotionOf } from './specs.ts';

export interface LoggedGrasp {
  readonly name: string;
  readonly columns: PlacedColumns;
  /** Where its position, turn and gripper begin in a row of the table's `values`. */
  readonly at: { readonly position: number; readonly turn: number; readonly gripper: number };
}

export interface GraspTable extends MotionTable {
  readonly path: string;
  readonly grasps: readonly LoggedGrasp[];
}

export function loadTable(
  motion: MotionOf<'file'>,
  context: Pick<MotionContext, 'place' | 'graspNames' | 'files'>,
): GraspTable {
  const { path, timeUnit } = motion;
  for (const name of Object.keys(motion.columns ?? {})) {
    if (name !== 'time') graspIndex(name, 'columns', context);
  }
  const time = timeSource(motion, context.place);
  const requests: ColumnRequest[] = [];
  const grasps = context.graspNames.map((name) => {
    const columns = graspColumns(motion, name, context.place);
    const [position, turn] = [requests.length, requests.length + 3];
    requests.push(...[...columns.position, ...turnColumns(columns)].map((column) => ({ column })));
    const at = { position, turn, gripper: requests.length };
    const gripper = gripperColumn(columns);
    if (gripper !== undefined) requests.push({ column: gripper, allows: 'flags' });
    return { name, columns, at };
  });
  const table = readMotionTable(context.files(path), path, time, requests, timeUnit);
  refuseUnscaled(
    grasps.flatMap(({ at }) => [
      ...table.units.slice(at.position, at.turn),
      table.layout.lengthUnit,
    ]),
    motion,
  );
  return { ...table, path, grasps };
}

const MOST_LISTED = 2;

function listed(found: readonly Quantity[], layout: TableLayout): string {
  const label = (at: number): string => {
    const stack = layout.stacks[at] ?? [];
    if (stack.length === 0) return String(at);
    return stack.length === 1 ? quoted(stack[0]) : `${at} (${quoted(stack.slice(-2).join(' '))})`;
  };
  const lists = found.slice(0, MOST_LISTED).map(({ columns }) => columns.map(label).join(', '));
  return lists.join(' and ') + (found.length > MOST_LISTED ? ' and others' : '');
}

function rotationRemedy([{ kind }]: readonly Quantity[], body: string): string {
  if (kind !== 'angles') return `To turn ${body}, give them as its "${kind}" under "columns".`;
  return (
    `To turn ${body}, give a "quaternion" or a "rotationVector" under "columns". ` +
    'Euler angles must be converted first.'
  );
}

/** A grasp that has its turn or its gripper, or declines it with null, needs no other. */
export function columnWarnings(
  { path, layout, indices, grasps }: GraspTable,
  body: string = 'a grasp',
): SceneWarning[] {
  const quantities = findQuantities(layout);
  const unused = (...kinds: Quantity['kind'][]): Quantity[] =>
    kinds.flatMap((wanted) =>
      quantities.filter(
        ({ kind, columns }) => kind === wanted && !columns.some((at) => indices.includes(at)),
      ),
    );
  const anyLacks = (...keys: (keyof PlacedColumns)[]): boolean =>
    grasps.some(({ columns }) => keys.every((key) => columns[key] === undefined));
  const warnings: SceneWarning[] = [];

  const turns = unused('quaternion', 'rotationVector', 'angles');
  if (turns.length > 0 && anyLacks('quaternion', 'rotationVector')) {
    warnings.push({
      kind: 'unused-rotation',
      message: `${path}: the columns ${listed(turns, layout)} look like a rotation, but are not used. ${rotationRemedy(turns, body)}`,
    });
  }
  const grippers = unused('gripper');
  if (grippers.length > 0 && anyLacks('closed')) {
    warnings.push({
      kind: 'unused-gripper',
      message: `${path}: a gripper seems to be in ${grippers.length > 1 ? 'the columns' : 'the column'} ${listed(grippers, layout)}, but is not used. To open and close a grasp, give one as its "closed" under "columns".`,
    });
  }
  for (const { name, columns, at } of grasps) {
    const given = columns.quaternion ? indices.slice(at.turn, at.turn + 4) : [];
    const named = quantities.find(
      (found) =>
        found.kind === 'quaternion' &&
        !found.isOrderGuessed &&
        found.columns.every((column) => given.includes(column)),
    );
    if (!named || named.columns[3] === given[3]) continue;
    warnings.push({
      kind: 'doubtful-rotation',
      message: `${path}: the "quaternion" of "${name}" does not end with its w. List the columns in the order x, y, z, w: ${listed([named], layout)}.`,
    });
  }
  return warnings;
}
