// The thread in which motion scripts run. Its parent waits until `answered` is set.
import { type MessagePort, workerData } from 'node:worker_threads';
import { runInSandbox } from '../scene/script/sandbox.ts';
import type { ScriptRequest, ScriptResult } from '../scene/script/script-run.ts';

export interface ScriptWorkerSetup {
  readonly port: MessagePort;
  readonly answered: Int32Array;
}

const { port, answered } = workerData as ScriptWorkerSetup;

function answer(result: ScriptResult): void {
  port.postMessage(result);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

port.on('message', (request: ScriptRequest) => {
  runInSandbox(request).then(answer, (error: unknown) =>
    answer({ fault: { message: `the sandbox failed: ${String(error)}` } }),
  );
});
