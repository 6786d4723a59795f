// The process behind an object of the Python package. It answers requests on its standard input, one
// at a time. Any public member of an object can be asked for, so a new method needs nothing here.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../errors/input-error.ts';
import type { OrphanWatch } from '../jobs/queue/orphan-watch.ts';
import { siblingModule } from '../threads/sibling-module.ts';
import { explainSystemError } from '../project/system-errors.ts';
import { LIBRARY } from './library.ts';
import { encodeMessage, readMessage, writeAll } from './wire.ts';

type Members = Record<string, unknown>;

interface Request {
  readonly target: Members;
  /** A method to call, and the properties to read after it. */
  readonly call?: string;
  readonly arguments?: unknown[];
  readonly read?: string[];
  /** Objects that Python has no more use for. */
  readonly release?: number[];
}

interface Failure {
  readonly message: string;
  readonly stack?: string;
  readonly isInputError: boolean;
  readonly cause?: Failure;
}

const [INPUT, OUTPUT] = [0, 1];
const objects = new Map<number, object>([[0, LIBRARY]]);
let lastId = 0;

function keep(instance: object): number {
  objects.set(++lastId, instance);
  return lastId;
}

function failureOf(thrown: unknown): Failure {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const { message, stack, cause } = error;
  const isInputError = error instanceof InputError;
  return { message, stack, isInputError, cause: cause === undefined ? cause : failureOf(cause) };
}

async function answer({ target, call, arguments: inputs, read }: Request): Promise<Uint8Array> {
  try {
    const result: unknown =
      call && (await Reflect.apply(target[call] as () => unknown, target, inputs ?? []));
    return encodeMessage({ results: [result, ...(read ?? []).map((name) => target[name])] }, keep);
  } catch (error) {
    return encodeMessage({ failure: failureOf(explainSystemError(error) ?? error) }, keep);
  }
}

// Nothing else may write to the replies' pipe, and Node's own stream would make it non-blocking.
Object.defineProperty(process, 'stdout', { value: process.stderr });
const workerData: OrphanWatch = { parent: Number(process.argv[2]), graceMs: 0 };
new Worker(siblingModule('orphan-watch', import.meta.url), { workerData }).unref();

for (let request; (request = readMessage(INPUT, (id) => objects.get(id)) as Request | undefined);) {
  for (const id of request.release ?? []) objects.delete(id);
  writeAll(OUTPUT, await answer(request));
  // Lets Node clear up after threads, while Python reads the reply.
  await nextTurn();
}
process.exit();
