// The ways to make a project. Each checks the whole scene before it writes anything.
import path from 'node:path';
import { InputError } from '../../errors/input-error.ts';
import { exampleScene } from '../../examples/examples.ts';
import type { JoinOptions } from '../../mesh/joining/join-panels.ts';
import { Project } from '../../project/project.ts';
import { ResolvedScene } from '../../project/resolved-scene.ts';
import type { SceneFiles } from '../../scene/files.ts';
import { namedFiles } from '../../scene/resolve.ts';
import { parseScene, parseSceneFile, type Scene } from '../../scene/schema.ts';
import { storeRecordings } from '../simulation/recordings.ts';
import { filesIn, readInputFile } from './input-file.ts';

export interface MeshImport extends JoinOptions {
  readonly fileName: string;
  readonly up?: 'y' | 'z';
  readonly pieces?: readonly number[];
  readonly simplify?: number;
}

const STARTING_PHYSICS = {
  material: { fabric: 'woven-cotton' },
  integrator: 'accurate',
  start: 'settled',
};

const GARMENT_CONTACT = { selfCollision: true, selfFriction: 0.3 };

const noFiles: SceneFiles = (name) => {
  throw new InputError(`${name}: there is no such file.`);
};

function check(scene: Scene, files: SceneFiles): ResolvedScene {
  const resolved = new ResolvedScene(scene, files);
  for (const { name, observations } of scene.sequences) {
    resolved.sequence(name);
    if (observations) resolved.observationsOf(name);
  }
  return resolved;
}

export function createFromScene(file: string, scene: Scene, files: SceneFiles = noFiles): void {
  Project.create(file, check(scene, files), files);
}

export function createFromSceneFile(file: string, sceneFile: string): void {
  const scene = parseSceneFile(readInputFile(sceneFile), sceneFile);
  const files = filesIn(path.dirname(sceneFile), scene);
  for (const name of namedFiles(scene)) files(name);
  let resolved: ResolvedScene;
  try {
    resolved = check(scene, files);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${sceneFile}: ${error.message}`, { cause: error });
  }
  Project.create(file, resolved, files);
  if (!scene.sequences.some(({ recording }) => recording)) return;
  const project = Project.open(file);
  try {
    storeRecordings(project);
  } finally {
    project.close();
  }
}

export function createFromExample(file: string, name: string): void {
  createFromScene(file, exampleScene(name));
}

/** With no grasps and no sequences yet. */
export function createFromSheet(file: string): void {
  const mesh = { kind: 'sheet', resolution: 17, size: 1 };
  createFromScene(file, parseScene({ mesh, ...STARTING_PHYSICS }));
}

/** With no grasps and no sequences yet. */
export function createFromMesh(file: string, source: MeshImport, bytes: Uint8Array): void {
  const { fileName, ...options } = source;
  const mesh = { kind: 'file', path: fileName, ...options };
  const files: SceneFiles = (name) => {
    if (name === fileName) return bytes;
    throw new InputError(`${fileName}: its data is in another file, ${name}. Save it as one .glb.`);
  };
  createFromScene(file, parseScene({ mesh, ...STARTING_PHYSICS, ...GARMENT_CONTACT }), files);
}
