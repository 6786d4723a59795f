// The numbers in chosen columns of a CSV or TSV file.
import { InputError } from '../errors/input-error.ts';
import { clockTimeIn, flagIn, isMissing, isReading, numberIn } from './table-cells.ts';
import {
  type TextRow,
  columnNamed,
  findNamedHeader,
  headerStacks,
  titleLengthUnit,
  unitIn,
} from './table-header.ts';
import { isComment, splitTable, type TextTable } from './table-rows.ts';
import { quoted } from './text.ts';

/** A header, in any letter case, or an index from 0. */
export type Column = string | number;

export interface ColumnRequest {
  readonly column: Column;
  /**
   * What it may hold beside finite numbers. `clock`: dates and times of day, which become seconds.
   * `flags`: true and false, which become 1 and 0. `gaps`: empty cells and NaN, which become NaN.
   */
  readonly allows?: 'clock' | 'flags' | 'gaps';
  /** Ends the message where no column has this name. */
  readonly remedy?: string;
}

export interface TableRow {
  /** In the file, from 1. */
  readonly line: number;
  /** One for each column asked for. */
  readonly values: number[];
}

export interface Table {
  readonly rows: TableRow[];
  /** For each column asked for, its index. */
  readonly indices: number[];
  /** For each column asked for, the unit that its header states, such as "mm". */
  readonly units: (string | undefined)[];
  readonly warnings: TableWarning[];
}

export interface TableWarning {
  readonly kind: 'uneven-header' | 'repeated-time';
  readonly message: string;
}

/** A whole table, as far as it can be understood without being told any names. */
export interface TableLayout {
  /** By index. A name joins the cells of a header of several rows, and may be empty. */
  readonly columns: { readonly name: string; readonly unit?: string }[];
  /** Each column's cells in the header, top first. */
  readonly stacks: string[][];
  /** Of all lengths, where a title states it. */
  readonly lengthUnit?: string;
  /** As text. */
  readonly rows: string[][];
}

/** With only the first few rows. */
export interface TablePreview extends TableLayout {
  readonly rowCount: number;
}

const PREVIEW_ROWS = 10;

function unitOfColumn(header: readonly TextRow[], index: number): string | undefined {
  return header.map(({ cells }) => unitIn(cells[index])).findLast(Boolean);
}

export function tableLayout({ rows, dataAt }: TextTable): TableLayout {
  const { cells: firstCells } = rows[dataAt];
  const above = rows.slice(0, dataAt);
  const headerAt = above.findLastIndex(
    ({ cells, isTitle }) => !isTitle && (cells.length > 1 || firstCells.length === 1),
  );
  const stacks = headerAt < 0 ? [] : headerStacks(rows, headerAt);
  return {
    columns: firstCells.map((_, at) => ({
      name: stacks[at]?.join(' ') ?? '',
      unit: unitOfColumn(above.slice(-2), at),
    })),
    stacks,
    lengthUnit: titleLengthUnit(above),
    rows: rows.slice(dataAt).flatMap((row) => (isComment(row) ? [] : [row.cells])),
  };
}

/** What a dialog needs to let someone choose columns by index. */
export function previewTable(bytes: Uint8Array, fileName: string): TablePreview {
  const { rows, ...layout } = tableLayout(splitTable(bytes, fileName));
  return { ...layout, rows: rows.slice(0, PREVIEW_ROWS), rowCount: rows.length };
}

function cellReader({ allows }: ColumnRequest, first = ''): (cell: string) => number | undefined {
  if (allows === 'flags') return flagIn;
  if (allows === 'gaps') return (cell) => (isMissing(cell) ? NaN : numberIn(cell));
  return allows === 'clock' && clockTimeIn(first) !== undefined ? clockTimeIn : numberIn;
}

/** The columns that are not asked for may hold anything. */
export function readColumns(
  { rows, dataAt }: TextTable,
  fileName: string,
  requests: readonly ColumnRequest[],
): Table {
  const names = requests.flatMap(({ column }) => (typeof column === 'string' ? column : []));
  const isNamed = names.length > 0;
  const headerAt = isNamed ? findNamedHeader(rows, names) : dataAt - 1;
  const indices = requests.map(({ column, remedy }) =>
    typeof column === 'number' ? column : columnNamed(column, rows, headerAt, fileName, remedy),
  );
  const hasGaps = requests.every(({ allows }) => allows === 'gaps');
  // Units and descriptions may stand under the names.
  const readingsAt = rows.findIndex(
    ({ cells }, row) =>
      row > headerAt && ((hasGaps && row >= dataAt) || indices.some((at) => isReading(cells[at]))),
  );
  const start = readingsAt < 0 ? headerAt + 1 : readingsAt;
  const header = rows.slice(Math.max(0, isNamed ? headerAt : start - 2), start);
  const body = rows.slice(start).filter((row) => !isComment(row));
  if (body.length === 0) throw new InputError(`${fileName}: the table has no rows of numbers.`);
  const hasPoints = body.some(({ cells }) => indices.some((at) => cells[at]?.includes('.')));
  const width = isNamed ? rows[headerAt].cells.length : Infinity;
  const readers = requests.map((request, at) => cellReader(request, body[0].cells[indices[at]]));

  const numbers = body.map(({ line, cells }) => {
    // Unquoted decimal commas would shift every column after them.
    if (cells.slice(width).some((cell) => cell !== '' && !cell.startsWith('#'))) {
      throw new InputError(
        `${fileName}: line ${line}: ${cells.length} cells under a header of ${width}.`,
      );
    }
    const values = indices.map((index, at) => {
      const cell = cells[index] ?? '';
      const isAmbiguous = hasPoints && cell.includes(',');
      const value = readers[at](cell);
      if (value !== undefined && !isAmbiguous) return value;
      let cause = cell === '' ? 'the value is missing' : `${quoted(cell)} is not a finite number`;
      if (isAmbiguous) cause = `${quoted(cell)} has a comma, in a table with decimal points`;
      throw new InputError(`${fileName}: line ${line}, column ${requests[at].column}: ${cause}.`);
    });
    return { line, values };
  });
  const units = indices.map((index, at) =>
    readers[at] === clockTimeIn ? 's' : unitOfColumn(header, index),
  );
  const warnings: TableWarning[] = [];
  if (isNamed && rows[headerAt].isTitle) {
    warnings.push({
      kind: 'uneven-header',
      message:
        `${fileName}: line ${rows[headerAt].line} has ${width} names for ` +
        `${body[0].cells.length} columns, so a name may stand above the wrong column. ` +
        'Write each name as one word, or give the columns by index.',
    });
  }
  return { rows: numbers, indices, units, warnings };
}
