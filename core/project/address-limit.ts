// Work under `ulimit -v`, which many clusters set. It limits addresses, whether or not they are used.
import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../errors/input-error.ts';

const GIB = 2 ** 30;
const LIMITS_FILE = '/proc/self/limits';
/** Below this Node cannot start a second thread, and aborts without an error that could be caught. */
const LEAST_BYTES = 3 * GIB;
/** Node itself, its heap, and one workspace. */
const FIRST_THREAD_BYTES = 6 * GIB;
/** V8 reserves about 0.6 GiB for a thread before its heap grows. */
const THREAD_BYTES = GIB;
/** Without it, V8 reserves 8 GiB or more for each WebAssembly memory, in place of bounds checks. */
const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';
const RAISE_IT = 'Raise the limit, or ask the administrator to raise it.';

/** In bytes. Infinity where there is none, and on any system but Linux. */
function addressLimit(): number {
  const limits = existsSync(LIMITS_FILE) ? readFileSync(LIMITS_FILE, 'utf8') : '';
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
}

function hasGuardRegions(): boolean {
  return !process.env.NODE_OPTIONS?.includes(NO_GUARD_REGIONS);
}

function tooLow(remedy: string, cause?: unknown): InputError {
  const gibibytes = Number((addressLimit() / GIB).toPrecision(3));
  return new InputError(
    `The address space is limited to ${gibibytes} GB (ulimit -v), which is too little for this ` +
      `work. ${remedy}`,
    { cause },
  );
}

/** For memory that could not be reserved. Undefined if there is no limit to blame. */
export function addressLimitError(cause: unknown): InputError | undefined {
  if (addressLimit() === Infinity) return undefined;
  return tooLow(hasGuardRegions() ? `Set NODE_OPTIONS=${NO_GUARD_REGIONS}.` : RAISE_IT, cause);
}

/**
 * Under a limit, replaces this process with one that reserves no guard regions. The option goes in
 * the environment, so that every process started from it has it too.
 */
export function adaptToAddressLimit(): void {
  const limit = addressLimit();
  if (limit < LEAST_BYTES) throw tooLow(RAISE_IT);
  if (limit === Infinity || !hasGuardRegions()) return;
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${NO_GUARD_REGIONS}`;
  const { execPath, execArgv, argv, env } = process;
  // Node has this from 22.15 on.
  process.execve?.(execPath, [execPath, ...execArgv, ...argv.slice(1)], { ...env, NODE_OPTIONS });
}

/** @param ownBytes What each thread reserves besides, for a workspace of its own. */
export function threadsThatFit(ownBytes: number): number {
  const room = Math.max(0, addressLimit() - FIRST_THREAD_BYTES);
  return 1 + Math.floor(room / (THREAD_BYTES + ownBytes));
}
