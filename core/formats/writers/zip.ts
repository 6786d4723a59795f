import { Zip, ZipPassThrough } from 'fflate';
import { InputError } from '../../errors/input-error.ts';
import type { Files } from './bytes.ts';

// The limits of a zip file without the 64-bit extension, less some room for its directory.
export const MAX_ZIP_GIBIBYTES = 3.9;
export const MAX_ZIP_FILES = 65_535;
/** Fixed, so that the same export gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

/** Stored without compression, which gains little on floats. */
export async function* zipParts(files: Files): AsyncIterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [size, count] = [0, 0];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    size += chunk.length;
    ready.push(chunk);
  });
  for await (const { name, parts } of files) {
    const entry = Object.assign(new ZipPassThrough(name), { mtime: MODIFIED });
    zip.add(entry);
    count++;
    for await (const part of parts) {
      entry.push(part);
      if (size > MAX_ZIP_GIBIBYTES * 2 ** 30 || count > MAX_ZIP_FILES) {
        throw new InputError(
          `A zip file holds at most ${MAX_ZIP_GIBIBYTES} GiB and ${MAX_ZIP_FILES} files. ` +
            'Export to a folder from the command line.',
        );
      }
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
