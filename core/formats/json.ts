import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../errors/input-error.ts';
import { decodeText } from './text.ts';

/** Engines word their JSON errors differently, and often leave out the place. */
function syntaxError(text: string): string {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    return 'not valid JSON (nested too deeply)';
  }
  if (errors.length === 0) return 'not valid JSON';
  const [{ error, offset }] = errors;
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  const line = text.slice(0, offset).split('\n').length;
  return `line ${line}: not valid JSON (${cause.toLowerCase()})`;
}

export function parseJson(bytes: Uint8Array, fileName: string): unknown {
  const text = decodeText(bytes, fileName);
  const undecoded = text.indexOf('\ufffd');
  if (undecoded >= 0) {
    const line = text.slice(0, undecoded).split('\n').length;
    throw new InputError(`${fileName}: line ${line}: unknown encoding. Save the file as UTF-8.`);
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${fileName}: ${syntaxError(text)}.`);
  }
}
