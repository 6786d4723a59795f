// The shake scene at any resolution, and projects that keep its frames between runs.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { simulatedSequence } from '../../core/jobs/simulation/reference.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import type { ReferenceSequence } from '../../core/learn/training/run.ts';
import { Project } from '../../core/project/project.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { parseScene, type Scene } from '../../core/scene/schema.ts';

export const YARDSTICKS = path.join(import.meta.dirname, 'yardsticks');
export const RESULTS = path.join(import.meta.dirname, '../../test-results/bench');

export const shakeFiles = (name: string) => readFileSync(path.resolve(YARDSTICKS, 'shake', name));

export function shakeScene(resolution: number, changes: object = {}): Scene {
  const scene = JSON.parse(shakeFiles('scene.json').toString());
  scene.mesh.resolution = resolution;
  scene.grasps[1].vertices = [resolution - 1];
  return parseScene({ ...scene, ...changes });
}

export function shake(resolution: number, changes: object = {}) {
  const resolved = new ResolvedScene(shakeScene(resolution, changes), shakeFiles);
  return { cloth: resolved.cloth, track: (name: string) => resolved.sequence(name).track };
}

export function createProject(name: string, scene: Scene) {
  const file = path.join(RESULTS, `${name}.selvage`);
  mkdirSync(RESULTS, { recursive: true });
  if (!existsSync(file)) Project.create(file, new ResolvedScene(scene, shakeFiles), shakeFiles);
  return file;
}

/** Simulates whatever an earlier run has not. */
export function dataset(name: string, scene: Scene) {
  return Project.use(createProject(name, scene), async (project) => {
    await simulate(project, undefined);
    const resolved = project.resolved();
    const sequences = scene.sequences.map(({ name }): ReferenceSequence => {
      const sequence = simulatedSequence(project, resolved, name);
      const frames = sequence.loadFrames();
      return { ...sequence, loadFrames: () => frames };
    });
    return { cloth: resolved.cloth, sequences };
  });
}
