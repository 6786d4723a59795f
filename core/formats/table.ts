import Papa from 'papaparse';
import { InputError } from '../errors/input-error.ts';
import { decodeText, parseDecimal, quoted } from './text.ts';

/** A header, in any letter case, or an index from 0. */
export type Column = string | number;

export interface TableRow {
  /** In the file, from 1. */
  readonly line: number;
  /** One for each column asked for. */
  readonly values: number[];
}

interface TextRow {
  readonly line: number;
  readonly cells: string[];
}

/** Titles and notes may stand above the header. */
const MAX_HEADER_ROWS = 50;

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
    nextLine += cells.join('').split('\n').length;
    return { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')) };
  });
  if (errors.length > 0) {
    const { line } = rows[errors[0].row ?? 0];
    throw new InputError(`${fileName}: line ${line}: a quotation mark is out of place.`);
  }
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
}

function numberIn(cell = ''): number | undefined {
  return parseDecimal(cell.replace(',', '.').replace('\u2212', '-'));
}

/** A spreadsheet's error, such as `#DIV/0!`, also starts with `#`, but stands in a row of data. */
function isComment({ cells }: TextRow): boolean {
  return /^#(\s|$)/.test(cells[0]) || (cells.length === 1 && cells[0].startsWith('#'));
}

/** NumPy writes its header behind a `#`, and ROS behind a `%`. */
function headerKey(header: string): string {
  const name = header.replace(/^[#%]\s*/, '');
  return name.toLowerCase().replaceAll(' ', '_');
}

function findHeader(rows: TextRow[], columns: readonly Column[]): number {
  const top = rows.slice(0, MAX_HEADER_ROWS);
  const names = columns.filter((column) => typeof column === 'string').map(headerKey);
  if (names.length === 0) {
    const isData = ({ cells }: TextRow): boolean =>
      columns.some((column) => numberIn(cells[column as number]) !== undefined);
    return Math.max(top.findIndex(isData), 0) - 1;
  }
  const matches = top.map(({ cells }) => cells.filter((cell) => names.includes(headerKey(cell))));
  const counts = matches.map((found) => found.length);
  return counts.indexOf(Math.max(...counts));
}

function indexOfColumn(column: Column, header: TextRow, fileName: string): number {
  if (typeof column === 'number') return column;
  const keys = header.cells.map(headerKey);
  const key = headerKey(column);
  const place = `${fileName}: line ${header.line}`;
  if (!keys.includes(key)) {
    const more = keys.length > 8 ? ', …' : '';
    const found = header.cells.slice(0, 8).map(quoted).join(', ') + more;
    throw new InputError(
      `${place}: no column ${quoted(column)} among ${found}. Name the right one under "columns".`,
    );
  }
  if (keys.indexOf(key) === keys.lastIndexOf(key)) return keys.indexOf(key);
  const exact = header.cells.indexOf(column);
  if (exact >= 0 && exact === header.cells.lastIndexOf(column)) return exact;
  throw new InputError(`${place}: two columns are named ${quoted(column)}.`);
}

/** The numbers in some columns of a CSV or TSV file. The other columns may hold anything. */
export function readTable(
  bytes: Uint8Array,
  fileName: string,
  columns: readonly Column[],
): TableRow[] {
  const rows = splitRows(decodeText(bytes, fileName), fileName);
  if (rows.length === 0) throw new InputError(`${fileName}: the table is empty.`);
  const headerAt = findHeader(rows, columns);
  const indices = columns.map((column) => indexOfColumn(column, rows[headerAt], fileName));
  const body = rows.slice(headerAt + 1).filter((row) => !isComment(row));
  if (body.length === 0) throw new InputError(`${fileName}: the table has no rows of numbers.`);
  const hasPoints = body.some(({ cells }) => indices.some((at) => cells[at]?.includes('.')));
  const isNamed = columns.some((column) => typeof column === 'string');
  const width = isNamed ? rows[headerAt].cells.length : Infinity;

  return body.map(({ line, cells }) => {
    // Unquoted decimal commas would shift every column after them.
    if (cells.slice(width).some((cell) => cell !== '' && !cell.startsWith('#'))) {
      throw new InputError(
        `${fileName}: line ${line}: ${cells.length} cells under a header of ${width}.`,
      );
    }
    const values = indices.map((index, at) => {
      const cell = cells[index] ?? '';
      const isAmbiguous = hasPoints && cell.includes(',');
      const value = numberIn(cell);
      if (value !== undefined && !isAmbiguous) return value;
      let cause = cell === '' ? 'the value is missing' : `${quoted(cell)} is not a finite number`;
      if (isAmbiguous) cause = `${quoted(cell)} has a comma, in a table with decimal points`;
      throw new InputError(`${fileName}: line ${line}, column ${columns[at]}: ${cause}.`);
    });
    return { line, values };
  });
}
