import path from 'node:path';
import { Worker } from 'node:worker_threads';
import * as tf from '@tensorflow/tfjs';
import { Workspace } from '../../kernels/workspace.ts';
import { registerStockKernels } from './stock-kernels.ts';
import { WorkspaceBackend } from './workspace-backend.ts';

const BACKEND_NAME = 'selvage';
const THREAD_SCRIPT = new URL(`kernel-thread${path.extname(import.meta.url)}`, import.meta.url);

registerStockKernels(BACKEND_NAME);

/** Runs `work` with TensorFlow.js on a fresh workspace, and leaves no thread or variable behind. */
export async function withKernelBackend<T>(
  threads: number,
  work: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  // The library has one engine for the whole process.
  if (tf.findBackendFactory(BACKEND_NAME)) throw new Error('A process trains one model at a time.');
  const workspace = new Workspace();
  tf.registerBackend(BACKEND_NAME, () => new WorkspaceBackend(workspace));
  const workers = Array.from(
    { length: threads - 1 },
    () => new Worker(THREAD_SCRIPT, { workerData: workspace.invite() }),
  );
  await tf.setBackend(BACKEND_NAME);
  tf.engine().startScope();
  try {
    return await work(workspace);
  } finally {
    tf.engine().endScope();
    tf.disposeVariables();
    tf.removeBackend(BACKEND_NAME);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
