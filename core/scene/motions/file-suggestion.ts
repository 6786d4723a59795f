// A first mapping of a table to grasps, for someone to check. A scene file is never read this way.
import { flagIn } from '../../formats/table-cells.ts';
import { findQuantities, type Quantity, wordsOf } from '../../formats/table-quantities.ts';
import { splitTable } from '../../formats/table-rows.ts';
import { type TableLayout, tableLayout } from '../../formats/table.ts';
import { METRES_IN, type PlacedColumns, shortestForm } from './file-columns.ts';
import type { GraspColumns, MotionOf } from './specs.ts';

export interface MotionSuggestion {
  readonly motion: MotionOf<'file'>;
  /** What the table does not say, and was assumed. */
  readonly assumptions: readonly string[];
}

/** Each grasp takes the position that bears its name, and the others take the rest in order. */
function positionsFor(
  graspNames: readonly string[],
  positions: readonly Quantity[],
): (Quantity | undefined)[] {
  const isCommanded = ({ owner }: Quantity): number => Number(owner.includes('target'));
  const free = new Set(positions.toSorted((a, b) => isCommanded(a) - isCommanded(b)));
  const take = (fits: (position: Quantity) => boolean): Quantity | undefined => {
    const found = [...free].find(fits);
    if (found) free.delete(found);
    return found;
  };
  const names = graspNames.map(wordsOf);
  return names
    .map((name) => take(({ words }) => words.join() === name.join()))
    .map((found, at) => found ?? take(({ words }) => names[at].every((w) => words.includes(w))))
    .map((found) => found ?? take(() => true));
}

/** Undefined for a width that never changes, since nothing then tells open from closed. */
function closedRule(
  { columns: [column], words }: Quantity,
  { rows }: TableLayout,
): GraspColumns['closed'] {
  const values = new Set(rows.flatMap((cells) => flagIn(cells[column]) ?? []));
  const says = (start: string): boolean => words.some((word) => word.startsWith(start));
  if ([...values].every((value) => value === 0 || value === 1)) {
    return says('open') || says('width') ? { column, below: 0.5 } : column;
  }
  if (values.size < 2) return undefined;
  const sorted = Float64Array.from(values).sort();
  const middle = Number(((sorted[0] + sorted[sorted.length - 1]) / 2).toPrecision(3));
  return says('clos') ? { column, above: middle } : { column, below: middle };
}

export function suggestMotion(
  bytes: Uint8Array,
  path: string,
  graspNames: readonly string[],
): MotionSuggestion {
  const text = splitTable(bytes, path);
  const layout = tableLayout(text);
  const quantities = findQuantities(layout);
  const ofKind = (...kinds: Quantity['kind'][]): Quantity[] =>
    quantities.filter(({ kind }) => kinds.includes(kind));
  const sameOwner = (a: Quantity, b: Quantity): boolean => a.owner.join() === b.owner.join();
  const positions = ofKind('position');
  /** The one of the same owner or, for a single grasp, one that is no other position's. */
  const partner = (position: Quantity, candidates: Quantity[]): Quantity | undefined =>
    candidates.find((found) => sameOwner(found, position)) ??
    candidates.find(
      (found) => graspNames.length === 1 && !positions.some((other) => sameOwner(found, other)),
    );

  const assumptions = new Set<string>();
  const chosen = positionsFor(graspNames, positions);
  const grasps = graspNames.flatMap((name, at): [string, PlacedColumns][] => {
    const position = chosen[at];
    if (!position) return [];
    const turn = partner(position, ofKind('quaternion', 'rotationVector'));
    const gripper = partner(position, ofKind('gripper'));
    const closed = gripper && closedRule(gripper, layout);
    if (turn?.isOrderGuessed) assumptions.add('The table does not say which column is w.');
    if (turn?.kind === 'rotationVector') {
      assumptions.add('The turn is taken as a rotation vector in radians, not as Euler angles.');
    }
    if (closed !== undefined && !gripper?.words.includes('closed')) {
      assumptions.add('The table does not say which values mean closed.');
    }
    const columns = {
      position: position.columns,
      ...(turn && { [turn.kind]: turn.columns }),
      closed,
    };
    return [[name, columns as PlacedColumns]];
  });

  const isMotive = text.rows[0].cells[0] === 'Format Version';
  if (isMotive) assumptions.add('Y is taken as up, as is usual in OptiTrack files.');
  const time = ofKind('time').at(0)?.columns[0];
  const unit = layout.columns[chosen[0]?.columns[0] ?? -1]?.unit ?? layout.lengthUnit;
  const motion: MotionOf<'file'> = {
    kind: 'file',
    path,
    columns: {
      ...Object.fromEntries(grasps.map(([name, columns]) => [name, shortestForm(columns)])),
      ...(time !== undefined && { time }),
    },
    scale: METRES_IN.get(unit ?? '') ?? 1,
    up: isMotive ? 'y' : 'z',
    // A log with orientations comes from a robot or a tracker, which has an origin of its own.
    relative: grasps.some(([, { quaternion, rotationVector }]) => quaternion ?? rotationVector),
  };
  return { motion, assumptions: [...assumptions] };
}
