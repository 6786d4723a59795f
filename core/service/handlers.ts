import path from 'node:path';
import { InputError } from '../errors/input-error.ts';
import { EXAMPLES } from '../examples/examples.ts';
import { parseJson } from '../formats/json.ts';
import { previewTable } from '../formats/table.ts';
import { bytesOf } from '../formats/writers/bytes.ts';
import { createFromExample, createFromMesh, createFromSheet } from '../jobs/projects/create.ts';
import { importMeshFile, inspectMeshFile } from '../jobs/projects/inspect.ts';
import { prune } from '../jobs/projects/prune.ts';
import { isActive, type Job } from '../jobs/queue/job-queue.ts';
import { checkJob } from '../jobs/queue/job-request.ts';
import { importSequence } from '../jobs/simulation/recordings.ts';
import { withoutUnusedVertices } from '../mesh/imported-mesh.ts';
import { readableFrames } from '../project/project-state.ts';
import { UNNAMED_EDIT } from '../project/project.ts';
import { previewMotion } from '../scene/motions/file-preview.ts';
import { parseFileMotion, parseScene } from '../scene/schema.ts';
import { encodeMesh, encodeObservations, encodeTrack } from './api/binary.ts';
import { MAX_FRAMES_BYTES } from './api/routes.ts';
import type { ProjectState } from './api/types.ts';
import { downloadHandlers } from './downloads.ts';
import type { Handlers } from './handler-types.ts';
import { HttpError } from './http-error.ts';
import type { ProjectHost } from './project-host.ts';
import { trainingHandlers } from './training.ts';
import { viewHandlers } from './viewing.ts';

function refuseWhileBusy(host: ProjectHost, run: string): void {
  const jobs = host.jobs().filter(isActive);
  const runOf = ({ request }: Job): string | undefined =>
    'name' in request ? request.name : request.kind === 'plan' ? request.model : undefined;
  if (jobs.some((job) => runOf(job) === run)) {
    throw new HttpError(409, `A job is working on "${run}". Cancel it, or wait for it to finish.`);
  }
}

/** A query holds a list as text. */
function withPieceList<Input extends { pieces?: string }>(
  input: Input,
): Omit<Input, 'pieces'> & { pieces?: number[] } {
  return { ...input, pieces: input.pieces?.split(',').map(Number) };
}

export function createHandlers(host: ProjectHost): Handlers {
  const { folder } = host;
  const create = (name: string, make: (file: string) => void): Promise<ProjectState> => {
    const file = folder.freePath(name);
    make(file);
    return host.open(file);
  };

  return {
    startPage: () => ({
      examples: EXAMPLES.map(({ name, title, summary }) => ({ name, title, summary })),
      recent: folder.recent(),
      projectsFolder: folder.path,
    }),
    inspectMesh: (input, bytes) => inspectMeshFile(input.fileName, bytes, withPieceList(input)),
    previewMesh: (input, bytes) =>
      encodeMesh(importMeshFile(input.fileName, bytes, withPieceList(input))),
    previewTable: ({ fileName }, bytes) => previewTable(bytes, fileName),
    previewMotion(input, bytes) {
      const motion = parseFileMotion(parseJson(Buffer.from(input.motion), 'motion'));
      return previewMotion(motion, host.project.resolved().cloth, () => bytes);
    },
    importSequence(input, bytes) {
      importSequence(host.project, input, bytes);
      return host.announce();
    },

    createFromExample: ({ example, name = example }) =>
      create(name, (file) => createFromExample(file, example)),
    createFromSheet: ({ name = 'sheet' }) => create(name, createFromSheet),
    createFromMesh: ({ name, ...mesh }, bytes) =>
      create(name ?? path.parse(mesh.fileName).name, (file) =>
        createFromMesh(file, withPieceList(mesh), bytes),
      ),
    openProject: (input) => host.open(path.resolve(folder.path, input.path)),
    closeProject: () => host.close().then(() => null),

    project: () => host.state(),
    replaceScene: ({ scene, label = UNNAMED_EDIT, amends }) =>
      host.editScene(() => ({ scene: parseScene(scene), step: { label, amends } })),
    history: () => host.project.history.list(),
    restoreScene: ({ id }) => host.editScene(({ history }) => history.restoring(id)),
    undo: () => host.editScene(({ history }) => history.replaying('undo')),
    redo: () => host.editScene(({ history }) => history.replaying('redo')),
    addFile({ fileName }, bytes) {
      const stored = host.project.files.add(fileName, bytes);
      host.announce();
      return { path: stored };
    },
    storedFile: (input) => host.project.files.read(input.path),

    prune(options) {
      const pruned = prune(host.project, options);
      host.announce();
      return pruned;
    },

    restMesh: () => encodeMesh(host.project.resolved().imported),
    warp: () => bytesOf(host.project.resolved().cloth.warp ?? new Float64Array()),
    obstacleMesh({ index }) {
      const shape = host.project.resolved().cloth.obstacles.at(index)?.shape;
      if (shape?.kind !== 'mesh') throw new InputError(`Obstacle ${index} is not a mesh.`);
      return encodeMesh(withoutUnusedVertices(shape.mesh));
    },
    obstaclePoses({ index, sequence }) {
      const resolved = host.project.resolved();
      const cloth = sequence ? resolved.clothOf(resolved.find(sequence)) : resolved.cloth;
      const obstacle = cloth.obstacles.at(index);
      if (!obstacle) throw new InputError(`There is no obstacle ${index}.`);
      return bytesOf(Float64Array.from(obstacle.poses));
    },
    track: ({ sequence }) => encodeTrack(host.project.resolved().sequence(sequence).track),
    startShape({ sequence }) {
      const { startKey } = host.project.resolved().find(sequence);
      return bytesOf((startKey && host.project.readStart(startKey)?.shape) ?? new Float64Array());
    },
    observations: ({ sequence }) =>
      encodeObservations(host.project.resolved().observationsOf(sequence)),
    frames({ sequence, first, count }) {
      const { project } = host;
      const { hash, framesDone, vertexCount } = readableFrames(
        project,
        project.resolved().find(sequence),
      );
      const frameBytes = 3 * vertexCount * Float32Array.BYTES_PER_ELEMENT;
      if (Math.min(count, framesDone - first) * frameBytes > MAX_FRAMES_BYTES) {
        const most = Math.floor(MAX_FRAMES_BYTES / frameBytes);
        throw new InputError(`Ask for at most ${most} frames at a time.`);
      }
      return new Uint8Array(new Float32Array(project.frames.read(hash, first, count)).buffer);
    },

    jobs: () => host.jobs(),
    startJob(request) {
      checkJob(host.project, request);
      return host.queue.start(request);
    },
    cancelJob({ id }) {
      const job = host.queue.cancel(id);
      if (!job) throw new HttpError(404, `There is no job ${id}.`);
      return job;
    },

    losses: ({ run }) => host.project.runs.losses(host.project.runs.latest(run)),
    renameRun({ run, to }) {
      for (const name of [run, to]) refuseWhileBusy(host, name);
      host.project.runs.rename(run, to);
      return host.announce();
    },
    deleteRun({ run }) {
      refuseWhileBusy(host, run);
      host.project.runs.delete(run);
      return host.announce();
    },

    ...downloadHandlers(host),
    ...trainingHandlers(host),
    ...viewHandlers(host),
  };
}
