// What one cell of a table may hold. Each reader gives undefined for anything else.
import { parseDecimal } from './text.ts';

export function numberIn(cell = ''): number | undefined {
  return parseDecimal(cell.replace(',', '.').replace('\u2212', '-'));
}

/** Seconds, from an ISO 8601 date and time or from the time of day. */
export function clockTimeIn(cell = ''): number | undefined {
  const parts =
    /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(Z|[+-]\d\d:?\d\d)?$/.exec(cell);
  if (!parts) return undefined;
  const [, day = '1970-01-01', hours, minutes, seconds, zone = 'Z'] = parts;
  const midnight = Date.parse(`${day}T00:00:00${zone}`) / 1000;
  const time =
    midnight + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(',', '.'));
  return Number.isNaN(time) ? undefined : time;
}

/** A number, where Python's `True` and a spreadsheet's `FALSE` count as 1 and 0. */
export function flagIn(cell = ''): number | undefined {
  return /^(true|false)$/i.test(cell) ? Number(/^t/i.test(cell)) : numberIn(cell);
}

/** How loggers and spreadsheets write that nothing was measured. */
export function isMissing(cell = ''): boolean {
  return /^([+-]?nan|#?n\/a|na)?$/i.test(cell);
}

/** Whether a cell belongs under the header, even as a reading that failed. */
export function isReading(cell = ''): boolean {
  return (
    (numberIn(cell) ?? clockTimeIn(cell)) !== undefined || /^([+-]?(nan|inf)$|#[A-Z])/i.test(cell)
  );
}
