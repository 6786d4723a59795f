import path from 'node:path';
import { InputError } from '../errors/input-error.ts';
import { parseJson } from '../formats/json.ts';
import { previewTable } from '../formats/table.ts';
import { createFromExample, createFromMesh, createFromSheet } from '../jobs/create.ts';
import { importMeshFile, inspectMeshFile } from '../jobs/inspect.ts';
import { isActive } from '../jobs/job-queue.ts';
import { checkJob } from '../jobs/job-request.ts';
import { prune } from '../jobs/prune.ts';
import { importSequence } from '../jobs/recordings.ts';
import { readableFrames } from '../project/project-state.ts';
import { EXAMPLES } from '../scene/examples.ts';
import { previewMotion } from '../scene/motions/file-preview.ts';
import { parseFileMotion } from '../scene/schema.ts';
import { withoutUnusedVertices } from '../mesh/imported-mesh.ts';
import { encodeMesh, encodeTrack } from './api/binary.ts';
import { MAX_FRAMES_BYTES } from './api/routes.ts';
import type { RouteInput, RouteName, RouteReply } from './api/routes.ts';
import type { ProjectState } from './api/types.ts';
import type { Attachment } from './attachment.ts';
import type { Desk } from './desk.ts';
import { downloadHandlers } from './downloads.ts';
import { Refusal } from './refusal.ts';
import { trainingHandlers } from './training.ts';

type Answer<Name extends RouteName> =
  RouteReply<Name> extends ArrayBuffer ? Uint8Array | Attachment : RouteReply<Name>;

export type Handlers = {
  readonly [Name in RouteName]: (
    input: RouteInput<Name>,
    upload: Uint8Array,
  ) => Answer<Name> | Promise<Answer<Name>>;
};

function refuseWhileBusy(desk: Desk, run: string): void {
  const jobs = desk.jobs().filter(isActive);
  if (jobs.some(({ request }) => request.kind !== 'simulate' && request.name === run)) {
    throw new Refusal(409, `A job is working on "${run}". Cancel it, or wait for it to finish.`);
  }
}

/** A query holds a list as text. */
function withPieceList<Input extends { pieces?: string }>(
  input: Input,
): Omit<Input, 'pieces'> & { pieces?: number[] } {
  return { ...input, pieces: input.pieces?.split(',').map(Number) };
}

export function createHandlers(desk: Desk): Handlers {
  const { folder } = desk;
  const create = (name: string, make: (file: string) => void): Promise<ProjectState> => {
    const file = folder.freePath(name);
    make(file);
    return desk.open(file);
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
      return previewMotion(motion, desk.project.resolved().cloth, () => bytes);
    },
    importSequence(input, bytes) {
      importSequence(desk.project, input, bytes);
      return desk.announce();
    },

    createFromExample: ({ example, name = example }) =>
      create(name, (file) => createFromExample(file, example)),
    createFromSheet: ({ name = 'sheet' }) => create(name, createFromSheet),
    createFromMesh: ({ name, ...mesh }, bytes) =>
      create(name ?? path.parse(mesh.fileName).name, (file) =>
        createFromMesh(file, withPieceList(mesh), bytes),
      ),
    openProject: (input) => desk.open(path.resolve(folder.path, input.path)),
    closeProject: () => desk.close().then(() => null),

    project: () => desk.state(),
    replaceScene: ({ scene }) => desk.replaceScene(scene),
    addFile({ fileName }, bytes) {
      const stored = desk.project.files.add(fileName, bytes);
      desk.announce();
      return { path: stored };
    },

    prune(options) {
      const pruned = prune(desk.project, options);
      desk.announce();
      return pruned;
    },

    restMesh: () => encodeMesh(desk.project.resolved().imported),
    obstacleMesh({ index }) {
      const shape = desk.project.resolved().cloth.obstacles.at(index)?.shape;
      if (shape?.kind !== 'mesh') throw new InputError(`Obstacle ${index} is not a mesh.`);
      return encodeMesh(withoutUnusedVertices(shape.mesh));
    },
    track: ({ sequence }) => encodeTrack(desk.project.resolved().sequence(sequence).track),
    frames({ sequence, first, count }) {
      const { project } = desk;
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

    jobs: () => desk.jobs(),
    startJob(request) {
      checkJob(desk.project, request);
      return desk.queue.start(request);
    },
    cancelJob({ id }) {
      const job = desk.queue.cancel(id);
      if (!job) throw new Refusal(404, `There is no job ${id}.`);
      return job;
    },

    losses: ({ run }) => desk.project.runs.losses(desk.project.runs.latest(run)),
    renameRun({ run, to }) {
      for (const name of [run, to]) refuseWhileBusy(desk, name);
      desk.project.runs.rename(run, to);
      return desk.announce();
    },
    deleteRun({ run }) {
      refuseWhileBusy(desk, run);
      desk.project.runs.delete(run);
      return desk.announce();
    },

    ...downloadHandlers(desk),
    ...trainingHandlers(desk),
  };
}
