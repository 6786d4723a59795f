// Which markers a table has, and in which columns.
import { isReading } from './table-cells.ts';
import {
  columnsAnswering,
  headerStacks,
  MAX_HEADER_ROWS,
  type TextRow,
  withoutUnit,
} from './table-header.ts';
import { isComment, splitTable, type TextTable } from './table-rows.ts';
import type { Column } from './table.ts';

export interface MarkerColumns {
  readonly name: string;
  /** x, y, z */
  readonly columns: readonly Column[];
}

export interface MarkerTable {
  readonly text: TextTable;
  /** A name may come twice. */
  readonly markers: readonly MarkerColumns[];
  readonly timeColumn: string;
}

const TIME_NAMES = ['time', 't', 'timestamp', 'stamp'];
const AXES = ['x', 'y', 'z'];
const NAME_AND_AXIS = /^(?:[#%]\s*)?(.*?)(?:[\s_.]+pos(?:ition)?)?[\s_.:/-]*([xyz])$/i;
/** Motive writes one of these above each name. All but a plain marker are solved, and not seen. */
const MOTIVE_TYPE = /^(Marker|(Rigid Body|Bone)( Marker)?)$/;

/** Of a column that is headed by its axis alone. */
function nameAbove(
  above: readonly TextRow[],
  stack: readonly string[],
  column: number,
): string | undefined {
  const typeAt = above.findIndex(({ cells }) => MOTIVE_TYPE.test(cells[column] ?? ''));
  if (typeAt < 0) return stack.slice(0, -1).findLast((cell) => !/^pos(ition)?$/i.test(cell));
  return above[typeAt].cells[column] === 'Marker' ? above[typeAt + 1]?.cells[column] : undefined;
}

function markersUnder(rows: readonly TextRow[], headerAt: number): MarkerColumns[] {
  const [above, stacks] = [rows.slice(0, headerAt), headerStacks(rows, headerAt)];
  const columnsByName = new Map<string, number[][]>();
  rows[headerAt].cells.forEach((cell, column) => {
    const parts = NAME_AND_AXIS.exec(withoutUnit(cell));
    const name = parts && (parts[1] || nameAbove(above, stacks[column], column));
    if (!name) return;
    const byAxis = columnsByName.get(name) ?? [[], [], []];
    byAxis[AXES.indexOf(parts[2].toLowerCase())].push(column);
    columnsByName.set(name, byAxis);
  });
  return [...columnsByName].flatMap(([name, byAxis]) =>
    Array.from({ length: Math.max(...byAxis.map(({ length }) => length)) }, (_, copy) => ({
      name,
      columns: byAxis.flatMap((columns) => columns[copy] ?? []),
    })),
  );
}

/** A marker that lacks an axis has fewer than three columns. */
export function splitMarkerTable(bytes: Uint8Array, fileName: string): MarkerTable {
  const text = splitTable(bytes, fileName);
  const { rows } = text;
  for (const headerAt of rows.slice(0, MAX_HEADER_ROWS).keys()) {
    const markers = markersUnder(rows, headerAt);
    if (!markers.some(({ columns }) => columns.length === 3)) continue;
    const stacks = headerStacks(rows, headerAt);
    // A row in which few markers were seen is data too, though it is not mostly readings.
    const dataAt = rows.findIndex(
      (row, at) => at > headerAt && !isComment(row) && row.cells.some(isReading),
    );
    return {
      text: { rows, dataAt: dataAt < 0 ? rows.length : dataAt },
      markers,
      timeColumn: TIME_NAMES.find((name) => columnsAnswering(name, stacks).length > 0) ?? 'time',
    };
  }
  return { text, markers: [], timeColumn: 'time' };
}
