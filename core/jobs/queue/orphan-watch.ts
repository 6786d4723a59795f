// Ends a job process whose parent has gone. It is a thread, so it acts even if the job is busy.
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';

const POLL_MS = 250;
/** Time for the job to notice by itself, and save a checkpoint. */
const GRACE_MS = 2000;

function isParent(pid: number): boolean {
  try {
    // Windows does not give an orphan a new parent, so the old one is probed as well.
    return process.ppid === pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

while (isParent(workerData as number)) await sleep(POLL_MS);
await sleep(GRACE_MS);
process.kill(process.pid, 'SIGKILL');
