// From a table's text to rows of cells, with each name of its header above its own column.
import Papa from 'papaparse';
import { InputError } from '../errors/input-error.ts';
import { isReading } from './table-cells.ts';
import { MAX_HEADER_ROWS, type TextRow } from './table-header.ts';
import { decodeText } from './text.ts';

export interface TextTable {
  /** Without the blank ones. */
  readonly rows: readonly TextRow[];
  /** The first row that is mostly readings. */
  readonly dataAt: number;
}

const MAX_COLUMNS = 4000;
/** NumPy and TUM write their header behind a `#`, and MATLAB behind a `%`. */
const COMMENT_MARK = /^[#%]+$/;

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

function splitRows(text: string, delimiter: string, fileName: string): TextRow[] {
  const aligned = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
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

/** A spreadsheet's error, such as `#DIV/0!`, also starts with `#`, but stands in a row of data. */
export function isComment({ cells }: TextRow): boolean {
  return /^#(\s|$)/.test(cells[0]) || (cells.length === 1 && cells[0].startsWith('#'));
}

function firstDataRow(rows: readonly TextRow[]): number {
  const readings = rows
    .slice(0, MAX_HEADER_ROWS)
    .flatMap((row, at) =>
      isComment(row) ? [] : { at, count: row.cells.filter(isReading).length },
    );
  const last = readings.slice(-5).map(({ count }) => count);
  const usual = last.sort((a, b) => a - b).at(last.length >> 1) ?? 0;
  return readings.find(({ count }) => 2 * count > usual)?.at ?? 0;
}

/** A comment mark that stands alone goes with the name after it. */
function joinMark(cells: string[]): string[] {
  const [mark, name, ...rest] = cells;
  return COMMENT_MARK.test(mark) && cells.length > 1 ? [`# ${name}`, ...rest] : cells;
}

/** Splitting at spaces parts a name from its unit, as in `time (ms)`. */
function joinUnits(cells: readonly string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    if (joined.length > 0 && /^[([].*[)\]],?$/.test(cell)) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

function widthOf({ cells }: TextRow): number {
  const remark = cells.findIndex((cell, at) => at > 0 && /^#(\s|$)/.test(cell));
  return remark < 0 ? cells.length : remark;
}

/** @param above The rows above `data`: titles, names and units. */
function alignHeader(above: TextRow[], data: readonly TextRow[], delimiter: string): TextRow[] {
  const width = Math.max(...data.map(widthOf));
  const isSpaced = delimiter === ' ';
  // A lone `#` may also be the name of a column that numbers the rows.
  const mayBeNumbered = !isSpaced || data.every(({ cells }) => /^\d+$/.test(cells[0]));
  const aligned = above.map(({ line, cells }) => {
    const words = isSpaced && cells.length > width ? joinUnits(joinMark(cells)) : cells;
    return { line, cells: words.length <= width && mayBeNumbered ? words : joinMark(words) };
  });
  const hasNames = aligned.some(({ cells }) => cells.length === width);
  return aligned.map(({ line, cells }, at) => {
    // numpy.savetxt writes the header as it is given, whatever delimiter the numbers have.
    const text = above[at].cells.join(' ');
    const names = joinUnits(joinMark(text.split(/[\s,;]+/).filter(Boolean)));
    const isLoose = /^[#%]/.test(text) && (!hasNames || (isSpaced && cells.length === width));
    if (isLoose && names.length === width) return { line, cells: names };
    const isTitle = isSpaced ? cells.length !== width : cells[0] === 'Format Version';
    return { line, cells, isTitle };
  });
}

export function splitTable(bytes: Uint8Array, fileName: string): TextTable {
  const text = decodeText(bytes, fileName);
  const delimiter = delimiterOf(text);
  const rows = splitRows(text, delimiter, fileName);
  const dataAt = firstDataRow(rows);
  const data = rows.slice(dataAt, dataAt + MAX_HEADER_ROWS).filter((row) => !isComment(row));
  const header = alignHeader(rows.slice(0, dataAt), data, delimiter);
  return { rows: [...header, ...rows.slice(dataAt)], dataAt };
}
