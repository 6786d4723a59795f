import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { Project } from '../../core/project/project.ts';

export const VERTICES = 25;
export const FRAME_SIZE = 3 * VERTICES;

export const TINY_TRAINING = {
  'steps.embedding': 20,
  'steps.dynamics': 20,
  'steps.joint': 5,
  latent: 8,
};

/** Its name has a space and an accent, as users' folders do. */
export function makeFolder(): string {
  return mkdtempSync(path.join(tmpdir(), 'selvage tëst '));
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

export function temporaryFolder(): string {
  const folder = makeFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}

/** Both grasps of a 1 m sheet, swinging together. */
export function swingTable(frames: number, amplitude: number): string {
  const rows = Array.from({ length: frames }, (_, frame) => {
    const y = amplitude * (1 - Math.cos(frame / 10));
    return [frame / 60, 0, y, 0, 1, y, 0].join(',');
  });
  return ['time,left_x,left_y,left_z,right_x,right_y,right_z', ...rows].join('\n');
}

/** Writes a 5 × 5 sheet's scene and its motions, and returns the scene's path. */
export function writeScene(folder: string, changes: object = {}, frames = 60): string {
  const sequences = (['train', 'train', 'test'] as const).map((role, at) => {
    writeFileSync(path.join(folder, `swing-${at}.csv`), swingTable(frames, 0.05 * (at + 1)));
    const motion = { kind: 'file', path: `swing-${at}.csv` };
    return { name: ['small', 'medium', 'unseen'][at], role, frames, motion };
  });
  const scene = {
    mesh: { kind: 'sheet', resolution: 5, size: 1 },
    material: { model: 'mass-spring', density: 0.2, stretch: 500, bend: 0.2, damping: 1 },
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [4] },
    ],
    sequences,
    ...changes,
  };
  const file = path.join(folder, 'scene.json');
  writeFileSync(file, JSON.stringify(scene));
  return file;
}

export function sheetProjectFile(changes?: object, frames?: number): string {
  const folder = temporaryFolder();
  const file = path.join(folder, 'sheet.selvage');
  createFromSceneFile(file, writeScene(folder, changes, frames));
  return file;
}

/** Open until the test ends. */
export function openProject(file: string): Project {
  const project = Project.open(file);
  onTestFinished(() => project.close());
  return project;
}

export function sheetProject(changes?: object, frames?: number): Project {
  return openProject(sheetProjectFile(changes, frames));
}

export function storedFrames(project: Project, sequence: string): Float64Array {
  return project.frames.read(project.resolved().sequence(sequence).inputHash, 0, Infinity);
}

export function editScene(project: Project, changes: object): void {
  project.replaceScene({ ...project.resolved().scene, ...changes });
}

export const DENIM = { model: 'mass-spring', density: 0.4, stretch: 800, bend: 0.5, damping: 1 };
export const QUAD_OBJ = 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nv 9 9 9\nf 1 2 3 4\n';

/** Reads a version 1 .npy file of float32, without the product's own code. */
export function readNpy(bytes: Uint8Array): { shape: number[]; values: Float32Array } {
  const buffer = Buffer.from(bytes);
  const start = 10 + buffer.readUInt16LE(8);
  const shape = /'<f4'.*'shape': \(([^)]*)\)/.exec(buffer.toString('latin1', 10, start));
  if (!shape) throw new Error('This is not a float32 .npy file.');
  const values = new Float32Array(Uint8Array.from(buffer.subarray(start)).buffer);
  return { shape: shape[1].split(',').map(Number), values };
}
