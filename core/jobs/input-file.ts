import { readFileSync } from 'node:fs';
import { explainFileError } from '../project/file-errors.ts';

export function readInputFile(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw explainFileError(error, file);
  }
}
