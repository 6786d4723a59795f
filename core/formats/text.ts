import { InputError } from '../errors/input-error.ts';

export const MAX_FILE_BYTES = 64 * 2 ** 20;

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
  if (bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[2] === 0) return 'utf-16be';
  return 'utf-8';
}

/** UTF-8 or UTF-16 as text, with no byte-order mark and with every line ending in `\n`. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(`${fileName}: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  }
  // A DOS end-of-file mark or zero padding may follow the text.
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  const content = text.slice(0, end);
  if (content.includes('\0')) {
    throw new InputError(`${fileName}: this is not text in UTF-8 or UTF-16.`);
  }
  if (content.trim() === '') throw new InputError(`${fileName}: the file is empty.`);
  return content.replaceAll('\ufeff', '').replace(/\r{1,2}\n|\r/g, '\n');
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number, or else undefined. `Number` alone would take '' and '0x1f'. */
export function parseDecimal(text: string): number | undefined {
  const value = Number(text);
  return DECIMAL.test(text) && Number.isFinite(value) ? value : undefined;
}

/** Someone's text, short and on one line, for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The words of each line that has any, without `#` comments. Lines count from 1. */
export function* wordLines(text: string): Generator<{ line: number; words: string[] }, undefined> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const content = text.slice(start, end).split('#', 1)[0].trim();
    if (content !== '') yield { line, words: content.split(/\s+/) };
    start = end;
  }
}
