import type { TrainingSettings } from '../settings.ts';
import type { TrainingRun } from './run.ts';

type Method = (run: TrainingRun) => Promise<Uint8Array>;

/** TensorFlow.js is slow to load, so each method is loaded only when it is used. */
const METHODS: Record<TrainingSettings['method'], () => Promise<Method>> = {
  autoencoder: async () => (await import('./three-stages.ts')).trainInThreeStages,
  modal: async () => (await import('../modal/rounds.ts')).trainInRounds,
};

/**
 * Trains a learned simulator, and returns its model file. The result depends on the data and the
 * settings, not on the threads or on any stop along the way.
 */
export async function trainModel(run: TrainingRun): Promise<Uint8Array> {
  return (await METHODS[run.settings.method]())(run);
}
