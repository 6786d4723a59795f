// Runs a motion script in the sandbox, on a thread that can be ended.
import path from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import {
  OUT_OF_TIME,
  SCRIPT_SECONDS,
  type ScriptRequest,
  type ScriptResult,
} from '../scene/script/script-run.ts';
import { hashOf } from './hashes.ts';
import type { ScriptWorkerSetup } from './script-worker.ts';

type ScriptThread = ScriptWorkerSetup & { readonly worker: Worker };

/** The thread that answered last, kept for the next script. */
let idle: ScriptThread | undefined;
/** The variations of a motion repeat its request, and a runaway is costly to repeat. */
let last: { readonly hash: string; readonly result: ScriptResult } | undefined;

function startThread(): ScriptThread {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ScriptWorkerSetup = { port: port2, answered };
  const file = path.join(import.meta.dirname, `script-worker${path.extname(import.meta.filename)}`);
  const worker = new Worker(file, { workerData, transferList: [port2], execArgv: [] });
  return { worker, port: port1, answered };
}

function ask(request: ScriptRequest): ScriptThread {
  const thread = idle ?? startThread();
  idle = undefined;
  thread.worker.ref();
  Atomics.store(thread.answered, 0, 0);
  thread.port.postMessage(request);
  return thread;
}

/** A thread that has not answered by now is ended. */
function takeAnswer(thread: ScriptThread): ScriptResult {
  const hasAnswered = Atomics.load(thread.answered, 0) === 1;
  const result = hasAnswered
    ? (receiveMessageOnPort(thread.port)?.message as ScriptResult)
    : { fault: OUT_OF_TIME };
  thread.worker.unref();
  if (hasAnswered && !idle) idle = thread;
  else void thread.worker.terminate();
  return result;
}

/** Blocks this thread until the script has ended. */
export function runScript(request: ScriptRequest, seconds: number = SCRIPT_SECONDS): ScriptResult {
  const hash = hashOf(request);
  if (last?.hash !== hash) {
    const thread = ask(request);
    Atomics.wait(thread.answered, 0, 0, 1000 * seconds);
    last = { hash, result: takeAnswer(thread) };
  }
  return last.result;
}

/** Leaves this thread free. On abort it ends the script, and rejects with the reason. */
export async function runScriptInBackground(
  request: ScriptRequest,
  signal: AbortSignal,
): Promise<ScriptResult> {
  signal.throwIfAborted();
  const thread = ask(request);
  const wake = (): void => void Atomics.notify(thread.answered, 0);
  signal.addEventListener('abort', wake);
  await Atomics.waitAsync(thread.answered, 0, 0, 1000 * SCRIPT_SECONDS).value;
  signal.removeEventListener('abort', wake);
  const result = takeAnswer(thread);
  signal.throwIfAborted();
  return result;
}
