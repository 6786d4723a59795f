import { once } from 'node:events';
import { constants } from 'node:os';

/** @type {readonly NodeJS.Signals[]} */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Waits for a child, and meanwhile passes on the signals that would end this process.
 * @param {import('node:child_process').ChildProcess} child
 * @returns {Promise<number>} Its exit code, which for a signal is the one that a shell would give.
 */
export async function ending(child) {
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => {
    // A Windows console tells the child itself, and `kill` would end it before it had saved.
    if (process.platform !== 'win32') child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  try {
    const [code, signal] = await once(child, 'exit');
    return code ?? 128 + constants.signals[/** @type {NodeJS.Signals} */ (signal)];
  } finally {
    for (const signal of SIGNALS) process.off(signal, forward);
  }
}
