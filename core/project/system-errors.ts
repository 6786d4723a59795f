// Failures that come from the system that Selvage runs on, and not from a file.
import { InputError } from '../errors/input-error.ts';
import { addressLimitError } from './address-limit.ts';

/** In the words of glibc's loader, which names only the first version that it misses. */
const OLD_LIBRARY =
  /version .((?:GLIBC|GLIBCXX|CXXABI)_[\d.]+). not found \(required by (.*better-sqlite3)\/prebuilds\//;
const NO_ADDRESSES =
  /^WebAssembly\.\w+(\.grow)?\(\):.*memory|^Array buffer allocation failed|failed to map segment/i;

/** The error with its cause and remedy, or undefined if it is of another kind. */
export function explainSystemError(error: unknown): InputError | undefined {
  if (!(error instanceof Error) || error instanceof InputError) return undefined;
  if (NO_ADDRESSES.test(error.message)) return addressLimitError(error);
  const [, version, folder] = OLD_LIBRARY.exec(error.message) ?? [];
  if (!version) return undefined;
  return new InputError(
    `This system's libraries are too old (${version} is missing): the SQLite that comes with ` +
      'Selvage needs glibc 2.34 and the libstdc++ of GCC 11. Compile it here, with GCC 10 or ' +
      `newer, make and Python: run "npm run build-release" in ${folder}. Or use a container of a ` +
      'newer Linux.',
    { cause: error },
  );
}
