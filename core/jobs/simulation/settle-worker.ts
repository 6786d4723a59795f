// A worker thread that settles one cloth. Its parent does the storing.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import { Settling } from '../../physics/settling.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { SecondThread } from './second-thread.ts';

export interface SettleSetup {
  readonly cloth: Cloth;
  readonly saved?: Float64Array;
  /** Shared memory. It stops once element 0 is set. */
  readonly stop: Int32Array;
  readonly hasSpareThread: boolean;
}

export type SettleReply =
  | { readonly type: 'state'; readonly state: Float64Array; readonly steps: number }
  | { readonly type: 'end'; readonly failure?: string };

const SAVE_MS = 1000;

const { cloth, saved, stop, hasSpareThread } = workerData as SettleSetup;
const reply = (message: SettleReply): void => parentPort?.postMessage(message);
const settling = new Settling(cloth, saved);
const secondThread = new SecondThread();
const goesOn = (): boolean => !settling.result && Atomics.load(stop, 0) === 0;
try {
  for (let steps = 0; goesOn();) {
    const saveAt = performance.now() + SAVE_MS;
    for (; goesOn() && performance.now() < saveAt; steps++) {
      secondThread.attend(settling.simulator, hasSpareThread);
      settling.advance();
    }
    reply({ type: 'state', state: settling.save(), steps });
  }
  reply({ type: 'end' });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  reply({ type: 'end', failure: error.message });
}
