import * as tf from '@tensorflow/tfjs';
import { Workspace } from '../../kernels/workspace.ts';
import { withKernelThreads } from '../../threads/kernel-threads.ts';
import { type Bridge, CopyingBridge } from './bridge.ts';
import { registerStockKernels } from './stock-kernels.ts';
import { WorkspaceBackend } from './workspace-backend.ts';

const OWN_BACKEND = 'selvage';

export interface SessionOptions {
  readonly threads: number;
  /** A back end registered with TensorFlow.js, to run the stock operations in place of ours. */
  readonly foreignBackend?: string;
}

// The library has one engine for the whole process, and so there is one session.
let bridge: Bridge | undefined;

registerStockKernels(OWN_BACKEND);

export function activeBridge(): Bridge {
  if (bridge === undefined) throw new Error('Tensors meet kernels only within a session.');
  return bridge;
}

/** Runs `work` with TensorFlow.js and a fresh workspace, and leaves no thread or variable behind. */
export async function inSession<T>(
  { threads, foreignBackend }: SessionOptions,
  work: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  if (bridge) throw new Error('A process trains one model at a time.');
  const workspace = new Workspace();
  const wasmBackend = new WorkspaceBackend(workspace);
  bridge = foreignBackend === undefined ? wasmBackend : new CopyingBridge(workspace);
  tf.registerBackend(OWN_BACKEND, () => wasmBackend);
  tf.engine().startScope();
  try {
    return await withKernelThreads(workspace, threads, async () => {
      await tf.setBackend(foreignBackend ?? OWN_BACKEND);
      return work(workspace);
    });
  } finally {
    tf.engine().endScope();
    tf.disposeVariables();
    tf.removeBackend(OWN_BACKEND);
    bridge = undefined;
  }
}
