// Which column has which name, under a header of one row or several.
import { InputError } from '../errors/input-error.ts';
import { quoted } from './text.ts';

export interface TextRow {
  /** In the file, from 1. */
  readonly line: number;
  readonly cells: string[];
  /** It stands above the data, but its cells do not line up with the columns. */
  readonly isTitle?: boolean;
}

/** Titles and notes may stand above the header. */
export const MAX_HEADER_ROWS = 50;
/** Motion capture stacks a body's type, name, ID and quantity above X, Y and Z. */
const MAX_ROWS_ABOVE = 4;
const UNIT = /(?:^|[\s_]*[([]|[\s_/]+)(s|sec|seconds|ms|us|µs|ns|m|cm|mm)[)\]]?$/i;

export function unitIn(cell = ''): string | undefined {
  const unit = UNIT.exec(cell.slice(-20))?.[1].toLowerCase();
  return unit?.replace(/^sec.*/, 's').replace('µ', 'u');
}

export function withoutUnit(cell: string): string {
  return cell.slice(0, 200).replace(UNIT, '');
}

/** OptiTrack's Motive lists its settings in a title, such as `Length Units,Millimeters`. */
export function titleLengthUnit(rows: readonly TextRow[]): string | undefined {
  const cells = rows.flatMap((row) => row.cells);
  const unit = cells.find((_, at) => cells[at - 1] === 'Length Units') ?? '';
  if (/^millimet/i.test(unit)) return 'mm';
  return /^centimet/i.test(unit) ? 'cm' : undefined;
}

/** NumPy writes its header behind a `#`, and ROS behind a `%`. */
function keyOf(header: string): string {
  return header
    .slice(0, 200)
    .replace(/^[#%]\s*/, '')
    .toLowerCase()
    .replace(/[ .]/g, '_');
}

/** A row's cells, where an empty one is covered by a merged cell to its left. */
function spread(cells: readonly string[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, at) => (last = cells[at] || last));
}

/** For each column, its cell in row `at` and those above it, top first. */
export function headerStacks(rows: readonly TextRow[], at: number): string[][] {
  const { cells } = rows[at];
  const above = rows
    .slice(Math.max(0, at - MAX_ROWS_ABOVE), at)
    .filter((row) => row.cells.length > 1 && !row.isTitle);
  const filled = above.map((row) => spread(row.cells, cells.length));
  return cells.map((cell, column) =>
    (cell === ''
      ? above.map((row) => row.cells[column])
      : [...filled.map((row) => row[column]), cell]
    ).filter(Boolean),
  );
}

/** The last cell, with or without its unit, after any choice of the cells above it. */
function keysOf(stack: readonly string[]): string[] {
  const last = stack.at(-1)?.slice(0, 200) ?? '';
  let keys = [last, withoutUnit(last)].map(keyOf);
  for (const cell of stack.slice(0, -1).reverse()) {
    keys = [...keys, ...keys.map((key) => `${keyOf(cell)}_${key}`)];
  }
  return keys;
}

/** The first row that completes the most of these names. A title is the last choice. */
export function findNamedHeader(rows: readonly TextRow[], names: readonly string[]): number {
  let best = { at: 0, count: 0 };
  const candidates = [...rows.slice(0, MAX_HEADER_ROWS).keys()].sort(
    (a, b) => Number(rows[a].isTitle ?? false) - Number(rows[b].isTitle ?? false),
  );
  for (const at of candidates) {
    if (best.count === names.length) break;
    const keys = new Set(headerStacks(rows, at).flatMap(keysOf));
    const count = names.filter((name) => keys.has(keyOf(name))).length;
    if (count > best.count) best = { at, count };
  }
  return best.at;
}

/** Of the columns with these `headerStacks`. */
export function columnsAnswering(name: string, stacks: readonly (readonly string[])[]): number[] {
  return stacks.flatMap((stack, at) => (keysOf(stack).includes(keyOf(name)) ? [at] : []));
}

export function columnNamed(
  name: string,
  rows: readonly TextRow[],
  headerAt: number,
  fileName: string,
  remedy = 'Name the right one under "columns".',
): number {
  const { line, cells } = rows[headerAt];
  const place = `${fileName}: line ${line}`;
  const matches = columnsAnswering(name, headerStacks(rows, headerAt));
  if (matches.length === 0) {
    const found = cells.slice(0, 8).map(quoted).join(', ') + (cells.length > 8 ? ', …' : '');
    throw new InputError(`${place}: no column ${quoted(name)} among ${found}. ${remedy}`);
  }
  const best = matches.length === 1 ? matches : matches.filter((at) => cells[at] === name);
  if (best.length === 1) return best[0];
  throw new InputError(
    `${place}: two columns are named ${quoted(name)}: ${matches[0]} and ${matches[1]}. Give a longer name or an index under "columns".`,
  );
}
