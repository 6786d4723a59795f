import { createWriteStream, existsSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../errors/input-error.ts';
import type { Files } from '../../formats/writers/bytes.ts';
import { explainFileError } from '../../project/file-errors.ts';
import { type Project, PROJECT_EXTENSION } from '../../project/project.ts';

export interface Written {
  readonly files: number;
  readonly bytes: number;
}

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((file) => statSync(file, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

function checkTarget(project: Project, file: string): void {
  if (!existsSync(file)) return;
  if (isSameFile(file, project.path) || file.endsWith(PROJECT_EXTENSION)) {
    throw new InputError(`${file}: this would overwrite a project. Choose another name.`);
  }
}

/** No file takes its name until all are whole, so a failure leaves earlier ones as they were. */
export async function writeFiles(
  project: Project,
  folder: string,
  files: Files,
  signal?: AbortSignal,
): Promise<Written> {
  const draftOf = (file: string): string => `${file}.${process.pid}.part`;
  const targets: string[] = [];
  let file = folder;
  let bytes = 0;
  try {
    for await (const { name, parts } of files) {
      file = path.join(folder, name);
      checkTarget(project, file);
      targets.push(file);
      const stream = createWriteStream(draftOf(file));
      try {
        await pipeline(parts, stream, { signal });
      } finally {
        // A draft that is still being opened would appear after the clean-up.
        if (!stream.closed)
          await new Promise<void>((closed) => stream.destroy().once('close', closed));
      }
      bytes += stream.bytesWritten;
    }
    for (file of targets) await rename(draftOf(file), file);
  } catch (error) {
    for (const draft of targets.map(draftOf).filter(existsSync)) await rm(draft);
    throw explainFileError(error, file);
  }
  return { files: targets.length, bytes };
}
