import { rolloutError } from '../jobs/models/rollout-error.ts';
import { whyNotNative } from '../learn/backend/choice.ts';
import type { TRAINING_ROUTES } from './api/training-routes.ts';
import type { Handlers } from './handler-types.ts';
import type { ProjectHost } from './project-host.ts';

export function trainingHandlers(host: ProjectHost): Pick<Handlers, keyof typeof TRAINING_ROUTES> {
  // Finding out may take a process of its own.
  let whyNot: Promise<string | undefined> | undefined;

  return {
    backends: async () => ({ whyNotTensorflow: await (whyNot ??= whyNotNative()) }),
    preview: () => new Uint8Array(Float32Array.from(host.queue.previewPositions ?? []).buffer),
    rolloutError: ({ run, sequence }) => rolloutError(host.project, run, sequence),
  };
}
