import path from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import {
  OUT_OF_TIME,
  SCRIPT_SECONDS,
  type ScriptRequest,
  type ScriptResult,
  type ScriptRunner,
} from '../scene/script/script-run.ts';
import { hashOf } from './hashes.ts';
import type { ScriptWorkerSetup } from './script-worker.ts';

/** Started by the first script, and again after one that had to be ended. */
let thread: (ScriptWorkerSetup & { readonly worker: Worker }) | undefined;
/** The variations of a motion repeat its request, and a runaway is costly to repeat. */
let last: { readonly hash: string; readonly result: ScriptResult } | undefined;

function startThread(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ScriptWorkerSetup = { port: port2, answered };
  const file = path.join(import.meta.dirname, `script-worker${path.extname(import.meta.filename)}`);
  const worker = new Worker(file, { workerData, transferList: [port2], execArgv: [] });
  worker.unref();
  return { worker, port: port1, answered };
}

function ask(request: ScriptRequest, seconds: number): ScriptResult {
  const { worker, port, answered } = (thread ??= startThread());
  Atomics.store(answered, 0, 0);
  port.postMessage(request);
  if (Atomics.wait(answered, 0, 0, 1000 * seconds) !== 'timed-out') {
    return receiveMessageOnPort(port)?.message as ScriptResult;
  }
  void worker.terminate();
  thread = undefined;
  return { fault: OUT_OF_TIME };
}

/** Runs one scene's scripts. Once failed ones have taken SCRIPT_SECONDS in all, it runs no more. */
export class SceneScripts {
  /** Whether a script was turned away, which says nothing of that script. */
  hasRefused = false;
  private wastedMs = 0;

  readonly run: ScriptRunner = (request) => {
    if (this.wastedMs >= 1000 * SCRIPT_SECONDS) {
      this.hasRefused = true;
      return {
        fault: { message: 'not run, since earlier scripts ran too long. Mend those first' },
      };
    }
    const startedAt = performance.now();
    const result = runScript(request);
    if (result.fault) this.wastedMs += performance.now() - startedAt;
    return result;
  };
}

/** Runs a motion script in the sandbox, on a thread that can be ended, and waits for it. */
export function runScript(request: ScriptRequest, seconds: number = SCRIPT_SECONDS): ScriptResult {
  const hash = hashOf(request);
  if (last?.hash !== hash) last = { hash, result: ask(request, seconds) };
  return last.result;
}
