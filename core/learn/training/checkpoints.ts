import { setImmediate } from 'node:timers/promises';
import type { TrainingRun } from './run.ts';
import type { SavedArrays } from './saved-arrays.ts';

const CHECKPOINT_MILLISECONDS = 20_000;

/**
 * Gives a function to await wherever the state is whole. It hands over a checkpoint now and then,
 * and once more before it throws because the run was stopped.
 */
export function checkpointing(
  { signal, onCheckpoint }: TrainingRun,
  state: SavedArrays,
  stepsDone: () => number,
): () => Promise<void> {
  let last = performance.now();
  return async () => {
    await setImmediate();
    if (signal?.aborted || performance.now() - last > CHECKPOINT_MILLISECONDS) {
      onCheckpoint?.({ step: stepsDone(), bytes: state.checkpoint() });
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
