import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import { WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import type { Project } from '../../project/project.ts';
import type { ResolvedScene } from '../../project/resolved-scene.ts';
import { type JobContext, threadCount } from '../context.ts';
import { siblingModule } from '../../threads/sibling-module.ts';
import type { SettleReply, SettleSetup } from './settle-worker.ts';

/** Finds and stores the settled cloth, if the scene asks for it and lacks it. A stopped search resumes. */
export async function storeSettled(
  project: Project,
  { cloth, settledKey: key }: ResolvedScene,
  { signal, threads, onEvent }: JobContext = {},
): Promise<void> {
  if (!key || project.readStart(key)) return;
  signal?.throwIfAborted();
  // How long it will take is not known.
  const report = (done: number): void =>
    onEvent?.({ type: 'progress', progress: { stage: 'settling', done, total: 0 } });
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const halt = (): void => void Atomics.store(stop, 0, 1);
  const workerData: SettleSetup = {
    cloth,
    saved: project.checkpoints.read(key.inputHash),
    stop,
    hasSpareThread: threadCount({ threads }, WORKSPACE_BYTES) > 1,
  };
  const worker = new Worker(siblingModule('settle-worker', import.meta.url), { workerData });
  signal?.addEventListener('abort', halt);
  try {
    report(0);
    for await (const [reply] of on(worker, 'message') as AsyncIterable<[SettleReply]>) {
      if (reply.type === 'end') {
        if (reply.failure === undefined) break;
        throw new InputError(`${project.path}: while the cloth settled: ${reply.failure}`);
      }
      // Another process may have finished.
      project.atomically(
        () => project.readStart(key) || project.checkpoints.write(key.inputHash, reply.state),
      );
      report(reply.steps);
    }
  } finally {
    signal?.removeEventListener('abort', halt);
    await worker.terminate();
  }
  signal?.throwIfAborted();
  onEvent?.({ type: 'saved' });
}
