import Papa from 'papaparse';
import { utf8 } from './bytes.ts';

export type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run. The library's own pattern misses text with a line break. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** With a byte-order mark, without which Excel misreads names outside ASCII. */
export function encodeCsv(
  header: readonly string[],
  rows: readonly (readonly Cell[])[],
): Uint8Array {
  return utf8(`\uFEFF${Papa.unparse([header, ...rows], { escapeFormulae: FORMULA })}\r\n`);
}
