import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { explainFileError } from '../project/file-errors.ts';

/** The file is whole or as it was, however the run ends. */
export function writeWhole(file: string, text: string): void {
  const draft = `${file}.${process.pid}.part`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, file);
  } catch (error) {
    throw explainFileError(error, file);
  }
}

function readKept(file: string): { inputHash?: unknown } | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8')) as { inputHash?: unknown };
  } catch {
    return undefined;
  }
}

/** A result that is missing, damaged or made from other inputs is simply made again. */
export async function keptResult<Result extends object>(
  file: string,
  inputHash: string,
  make: () => Result | Promise<Result>,
): Promise<Result> {
  const { inputHash: keptHash, ...kept } = readKept(file) ?? {};
  if (keptHash === inputHash) return kept as Result;
  const result = await make();
  writeWhole(file, JSON.stringify({ inputHash, ...result }));
  return result;
}
