// Ends a process whose parent has gone. It is a thread, so it acts even if the process is busy.
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';

export interface OrphanWatch {
  readonly parent: number;
  /** Time for the process to notice by itself, and save its work. */
  readonly graceMs: number;
}

const POLL_MS = 250;

function isParent(pid: number): boolean {
  try {
    // Windows does not give an orphan a new parent, so the old one is probed as well.
    return process.ppid === pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

const { parent, graceMs } = workerData as OrphanWatch;
while (isParent(parent)) await sleep(POLL_MS);
await sleep(graceMs);
process.kill(process.pid, 'SIGKILL');
