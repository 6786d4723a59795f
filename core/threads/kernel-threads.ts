import { Worker } from 'node:worker_threads';
import type { Workspace, WorkspaceInvitation } from '../kernels/workspace.ts';
import { siblingModule } from './sibling-module.ts';

/** It shares in the workspace's kernels until it is terminated. */
export function startKernelThread(workerData: WorkspaceInvitation): Worker {
  return new Worker(siblingModule('kernel-thread', import.meta.url), { workerData });
}

/** Runs `work` with this many threads in the workspace, this one included, and leaves none behind. */
export async function withKernelThreads<T>(
  workspace: Workspace,
  threads: number,
  work: () => Promise<T>,
): Promise<T> {
  const workers = Array.from({ length: threads - 1 }, () => startKernelThread(workspace.invite()));
  try {
    return await work();
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
