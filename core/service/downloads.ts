import path from 'node:path';
import { safeFileName } from '../export/file-name.ts';
import { SEQUENCE_FORMATS } from '../export/formats.ts';
import { modelParts } from '../export/model-parts.ts';
import { modelSupport } from '../export/model-support.ts';
import { datasetFiles, sequenceFiles } from '../export/sequence-files.ts';
import { exportWarnings } from '../export/warnings.ts';
import type { Clip } from '../formats/writers/clip.ts';
import { zipParts } from '../formats/writers/zip.ts';
import { allSequences, type ClipOptions, clipsOf, plannedClips } from '../jobs/exporting/clips.ts';
import { poseTable } from '../jobs/exporting/pose-table.ts';
import { runTable } from '../jobs/exporting/run-tables.ts';
import { modelWarnings } from '../jobs/models/model-warnings.ts';
import { rollout } from '../jobs/models/rollout.ts';
import { referenceFrames } from '../jobs/simulation/frame-source.ts';
import type { DOWNLOAD_ROUTES } from './api/download-routes.ts';
import { Attachment } from './attachment.ts';
import type { Handlers } from './handler-types.ts';
import type { ProjectHost } from './project-host.ts';

interface Choice extends ClipOptions {
  readonly run?: string;
}

function stemOf(name: string, { run }: Choice): string {
  return safeFileName(run ? `${name}-${run}` : name);
}

export function downloadHandlers(host: ProjectHost): Pick<Handlers, keyof typeof DOWNLOAD_ROUTES> {
  function clips(names: readonly string[], { run, ...options }: Choice): Clip[] {
    const { project } = host;
    const sources = names.map(
      (name) => [name, run ? rollout(project, run, name) : referenceFrames(project, name)] as const,
    );
    return clipsOf(project, new Map(sources), options);
  }

  return {
    async model({ run, format = 'safetensors', folds }) {
      const parts = await modelParts(run, host.project.runs.modelBytes(run), format, { folds });
      return new Attachment(run, `.${format}`, parts);
    },
    async sequenceFile({ sequence, format = 'npy', ...choice }) {
      const stem = stemOf(sequence, choice);
      const files = await sequenceFiles(clips([sequence], choice)[0], format, stem);
      if (SEQUENCE_FORMATS.some(({ id, severalFiles }) => id === format && severalFiles)) {
        return new Attachment(stem, '.zip', zipParts(files));
      }
      const [{ parts }] = files;
      return new Attachment(stem, `.${format}`, parts);
    },
    datasetFile({ format = 'npz', ...choice }) {
      const files = datasetFiles(clips(allSequences(host.project), choice), format);
      const stem = stemOf(path.parse(host.project.path).name, choice);
      return new Attachment(stem, `-${format}.zip`, zipParts(files));
    },
    exportWarnings: ({ sequence, format, ...options }) =>
      exportWarnings(plannedClips(host.project, sequence, options), format, sequence === undefined),
    modelSupport: ({ run }) => modelSupport(host.project.runs.modelBytes(run)),
    modelWarnings: ({ run }) => modelWarnings(host.project, run),
    poseTable: ({ sequence }) =>
      new Attachment(sequence, '-poses.csv', [poseTable(host.project, sequence).bytes]),
    runTable: ({ run, table }) =>
      new Attachment(run, `-${table}.csv`, [runTable(host.project, run, table)]),
  };
}
