// An operation in the command's own process, with progress on standard error and Ctrl+C to stop it.
import { constants } from 'node:os';
import type { JobContext, JobProgress } from '../jobs/context.ts';
import { duration } from './output.ts';

/** Launchers pass a signal on, so one key press may arrive several times. */
const ECHO_MS = 1000;
const TERMINAL_REDRAW_MS = 100;
const LOG_LINE_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super('Stopped. Run the same command again to go on.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Aborts on the first signal. A later one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      const reason = new Interrupted(signal);
      if (performance.now() - firstAt > ECHO_MS) process.exit(reason.exitCode);
      firstAt = Math.min(firstAt, performance.now());
      controller.abort(reason);
    });
  }
  return controller.signal;
}

function progressLine({ stage, done, total, secondsLeft }: JobProgress): string {
  const count = total > 0 ? ` ${done}/${total}` : '';
  return stage + count + (secondsLeft ? `, ${duration(secondsLeft)} left` : '');
}

export async function inForeground<Result>(
  threads: number | undefined,
  operation: (context: JobContext) => Promise<Result>,
): Promise<Result> {
  const { isTTY } = process.stderr;
  let shownAt = -Infinity;
  try {
    return await operation({
      threads,
      signal: interruption(),
      onEvent(event) {
        const now = performance.now();
        // Nothing is shown before work is done, so that an early failure is the only line in a log.
        if (event.type !== 'progress' || (!isTTY && event.progress.done === 0)) return;
        if (now - shownAt < (isTTY ? TERMINAL_REDRAW_MS : LOG_LINE_MS)) return;
        shownAt = now;
        const line = progressLine(event.progress);
        process.stderr.write(isTTY ? CLEAR_LINE + line : `${line}\n`);
      },
    });
  } finally {
    if (isTTY) process.stderr.write(CLEAR_LINE);
  }
}
