import Papa from 'papaparse';
import { InputError } from '../errors/input-error.ts';
import {
  MAX_HEADER_ROWS,
  type TextRow,
  columnNamed,
  findNamedHeader,
  headerStacks,
  unitIn,
} from './table-header.ts';
import { decodeText, parseDecimal, quoted } from './text.ts';

/** A header, in any letter case, or an index from 0. */
export type Column = string | number;

export interface TableRow {
  /** In the file, from 1. */
  readonly line: number;
  /** One for each column asked for. */
  readonly values: number[];
}

export interface Table {
  readonly rows: TableRow[];
  /** For each column asked for, the unit that its header states, such as "mm". */
  readonly units: (string | undefined)[];
}

export interface TablePreview {
  /** By index. A name joins the cells of a header of several rows, and may be empty. */
  readonly columns: { readonly name: string; readonly unit?: string }[];
  /** Each column's cells in the header, top first. */
  readonly stacks: string[][];
  /** The first few, as text. */
  readonly rows: string[][];
  readonly rowCount: number;
}

const MAX_COLUMNS = 4000;
const PREVIEW_ROWS = 10;

/**
 * The first mark that at least half the lines have. The comma comes last, since beside another
 * delimiter it is a decimal mark: the case that Papa Parse's own guess gets wrong.
 */
function delimiterOf(text: string): string {
  const lines = text
    .split('\n', 4 * MAX_HEADER_ROWS)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
  const isCommon = (mark: string): boolean =>
    2 * lines.filter((line) => line.includes(mark)).length >= lines.length;
  return [';', '|', '\t', ','].find(isCommon) ?? ' ';
}

function splitRows(text: string, fileName: string): TextRow[] {
  const delimiter = delimiterOf(text);
  const aligned = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ /gm, '') : text;
  const { data, errors } = Papa.parse<string[]>(aligned, { delimiter, newline: '\n' });
  let nextLine = 1;
  const rows = data.map((cells) => {
    const line = nextLine;
    if (cells.length > MAX_COLUMNS) {
      throw new InputError(`${fileName}: line ${line}: more than ${MAX_COLUMNS} columns.`);
    }
    nextLine += cells.join('').split('\n').length;
    return { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')) };
  });
  if (errors.length > 0) {
    const { line } = rows[errors[0].row ?? 0];
    throw new InputError(`${fileName}: line ${line}: a quotation mark is out of place.`);
  }
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (filled.length === 0) throw new InputError(`${fileName}: the table is empty.`);
  return filled;
}

function numberIn(cell = ''): number | undefined {
  return parseDecimal(cell.replace(',', '.').replace('\u2212', '-'));
}

/** A spreadsheet's error, such as `#DIV/0!`, also starts with `#`, but stands in a row of data. */
function isComment({ cells }: TextRow): boolean {
  return /^#(\s|$)/.test(cells[0]) || (cells.length === 1 && cells[0].startsWith('#'));
}

/** Seconds, from an ISO 8601 date and time or from the time of day. */
function clockTimeIn(cell = ''): number | undefined {
  const parts =
    /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(Z|[+-]\d\d:?\d\d)?$/.exec(cell);
  if (!parts) return undefined;
  const [, day = '1970-01-01', hours, minutes, seconds, zone = 'Z'] = parts;
  const midnight = Date.parse(`${day}T00:00:00${zone}`) / 1000;
  const time =
    midnight + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(',', '.'));
  return Number.isNaN(time) ? undefined : time;
}

/** Whether a cell belongs under the header, even as a reading that failed. */
function isReading(cell = ''): boolean {
  return (
    (numberIn(cell) ?? clockTimeIn(cell)) !== undefined || /^([+-]?(nan|inf)$|#[A-Z])/i.test(cell)
  );
}

/** Without names to go by, the data starts at the first row that is mostly readings. */
function firstDataRow(rows: readonly TextRow[]): number {
  const readings = rows
    .slice(0, MAX_HEADER_ROWS)
    .map(({ cells }) => cells.filter(isReading).length);
  const usual =
    readings
      .slice(-5)
      .sort((a, b) => a - b)
      .at(Math.min(readings.length, 5) >> 1) ?? 0;
  return Math.max(
    0,
    readings.findIndex((count) => 2 * count > usual),
  );
}

function unitOfColumn(header: readonly TextRow[], index: number): string | undefined {
  return header.map(({ cells }) => unitIn(cells[index])).findLast(Boolean);
}

/** What a dialog needs to let someone choose columns by index. */
export function previewTable(bytes: Uint8Array, fileName: string): TablePreview {
  const rows = splitRows(decodeText(bytes, fileName), fileName);
  const dataAt = firstDataRow(rows);
  const body = rows.slice(dataAt).filter((row) => !isComment(row));
  const stacks = dataAt > 0 ? headerStacks(rows, dataAt - 1) : [];
  const header = rows.slice(Math.max(0, dataAt - 2), dataAt);
  return {
    columns: rows[dataAt].cells.map((_, at) => ({
      name: stacks[at]?.join(' ') ?? '',
      unit: unitOfColumn(header, at),
    })),
    stacks,
    rows: body.slice(0, PREVIEW_ROWS).map(({ cells }) => cells),
    rowCount: body.length,
  };
}

/**
 * The numbers in some columns of a CSV or TSV file. The other columns may hold anything. The first
 * column asked for may hold clock times, which become seconds.
 */
export function readTable(bytes: Uint8Array, fileName: string, columns: readonly Column[]): Table {
  const rows = splitRows(decodeText(bytes, fileName), fileName);
  const names = columns.filter((column) => typeof column === 'string');
  const isNamed = names.length > 0;
  const headerAt = isNamed ? findNamedHeader(rows, names) : firstDataRow(rows) - 1;
  const indices = columns.map((column) =>
    typeof column === 'number' ? column : columnNamed(column, rows, headerAt, fileName),
  );
  // Units and descriptions may stand under the names.
  const dataAt = rows.findIndex(
    ({ cells }, row) => row > headerAt && indices.some((at) => isReading(cells[at])),
  );
  const start = dataAt < 0 ? headerAt + 1 : dataAt;
  const header = rows.slice(Math.max(0, isNamed ? headerAt : start - 2), start);
  const body = rows.slice(start).filter((row) => !isComment(row));
  if (body.length === 0) throw new InputError(`${fileName}: the table has no rows of numbers.`);
  const hasPoints = body.some(({ cells }) => indices.some((at) => cells[at]?.includes('.')));
  const width = isNamed ? rows[headerAt].cells.length : Infinity;

  const isClock = clockTimeIn(body[0].cells[indices[0]]) !== undefined;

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
      const value = isClock && at === 0 ? clockTimeIn(cell) : numberIn(cell);
      if (value !== undefined && !isAmbiguous) return value;
      let cause = cell === '' ? 'the value is missing' : `${quoted(cell)} is not a finite number`;
      if (isAmbiguous) cause = `${quoted(cell)} has a comma, in a table with decimal points`;
      throw new InputError(`${fileName}: line ${line}, column ${columns[at]}: ${cause}.`);
    });
    return { line, values };
  });
  const units = indices.map((index, at) =>
    isClock && at === 0 ? 's' : unitOfColumn(header, index),
  );
  return { rows: numbers, units };
}
