import { rolloutError } from '../jobs/rollout-error.ts';
import { whyNotNative } from '../learn/backend/choice.ts';
import type { TRAINING_ROUTES } from './api/training-routes.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handlers.ts';

export function trainingHandlers(desk: Desk): Pick<Handlers, keyof typeof TRAINING_ROUTES> {
  // Finding out may take a process of its own.
  let whyNot: Promise<string | undefined> | undefined;

  return {
    backends: async () => ({ whyNotTensorflow: await (whyNot ??= whyNotNative()) }),
    preview: () => new Uint8Array(Float32Array.from(desk.queue.previewPositions ?? []).buffer),
    rolloutError: ({ run, sequence }) => rolloutError(desk.project, run, sequence),
  };
}
