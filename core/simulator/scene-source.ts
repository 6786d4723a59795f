// The places that a scene can come from. None of them is written to.
import path from 'node:path';
import { filesIn, readInputFile } from '../jobs/projects/input-file.ts';
import { explainFileError } from '../project/file-errors.ts';
import { Project, PROJECT_EXTENSION } from '../project/project.ts';
import type { StartReader } from '../project/start-store.ts';
import type { SceneFiles } from '../scene/files.ts';
import { parseSceneFile, type Scene } from '../scene/schema.ts';

export interface SceneSource {
  readonly scene: Scene;
  readonly files: SceneFiles;
  /** The starts that have been simulated before. */
  readonly readStart?: StartReader;
}

export function sceneIn(folder: string, scene: Scene): SceneSource {
  return { scene, files: filesIn(path.resolve(folder), scene) };
}

/** The file is open only while it is read, so a simulator needs no closing. */
function projectSource(file: string): SceneSource {
  const read = <Result>(work: (project: Project) => Result): Result => {
    const project = Project.openToRead(file);
    try {
      return work(project);
    } catch (error) {
      throw explainFileError(error, file);
    } finally {
      project.close();
    }
  };
  return {
    scene: read((project) => project.scene()),
    files: (name) => read(({ files }) => files.read(name)),
    readStart: (key) => read(({ readStart }) => readStart(key)),
  };
}

/** A project, or else a scene file. */
export function sceneAt(file: string): SceneSource {
  if (path.extname(file).toLowerCase() === PROJECT_EXTENSION)
    return projectSource(path.resolve(file));
  return sceneIn(path.dirname(file), parseSceneFile(readInputFile(file), file));
}
