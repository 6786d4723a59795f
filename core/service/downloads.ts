import { MODEL_EXTENSION, npyBytes } from '../jobs/export.ts';
import { referenceFrames } from '../jobs/frame-source.ts';
import { rollout } from '../jobs/rollout.ts';
import type { DOWNLOAD_ROUTES } from './api/download-routes.ts';
import { Attachment } from './attachment.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handlers.ts';

export function downloadHandlers(desk: Desk): Pick<Handlers, keyof typeof DOWNLOAD_ROUTES> {
  return {
    model: ({ run }) => new Attachment(run, MODEL_EXTENSION, [desk.project.runs.modelBytes(run)]),
    sequenceFile({ sequence, run }) {
      const { project } = desk;
      const source = run ? rollout(project, run, sequence) : referenceFrames(project, sequence);
      return new Attachment(run ? `${sequence}-${run}` : sequence, '.npy', npyBytes(source));
    },
  };
}
