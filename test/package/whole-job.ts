// What any installed copy must do. It touches every thread, process and binary file that is shipped.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { expect } from 'vitest';
import { createSheet } from '../../core/mesh/sheet.ts';
import { ServiceClient } from '../../core/service/api/client.ts';
import { runJob } from '../e2e/small-towel.ts';
import { temporaryFolder, TINY_TRAINING } from '../project/fixtures.ts';
import { firstLineOf, outputOf, start, startLongJob } from './processes.ts';

const PROJECT = 'ma serviette é.selvage';
const FRAMES = 40;
const FLAGS = Object.entries(TINY_TRAINING).map(([key, value]) => `--set=${key}=${value}`);

async function dracoSheet(): Promise<Uint8Array> {
  const { positions, triangles } = createSheet({ resolution: 7, size: 1 });
  const document = new Document();
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  const accessor = () => document.createAccessor().setBuffer(document.getRoot().listBuffers()[0]);
  document.createBuffer();
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor().setType('VEC3').setArray(Float32Array.from(positions)))
    .setIndices(accessor().setArray(Uint32Array.from(triangles)));
  const mesh = document.createMesh().addPrimitive(primitive);
  document.createScene().addChild(document.createNode().setMesh(mesh));
  return new NodeIO()
    .registerExtensions([KHRDracoMeshCompression])
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() })
    .writeBinary(document);
}

/** Writes scene.json, with a Draco mesh and a scripted motion, which both need WebAssembly. */
export async function writeInputs(folder: string): Promise<void> {
  writeFileSync(path.join(folder, 'étoffe fine.glb'), await dracoSheet());
  const source = 'function pose(time) { return { offset: [0.2 * ease(time), 0, 0] }; }';
  const motions = [{ kind: 'script', source }, ...[1, 2].map((seed) => ({ kind: 'random', seed }))];
  const scene = {
    mesh: { kind: 'file', path: 'étoffe fine.glb' },
    material: { fabric: 'cotton' },
    grasps: [{ name: 'corner', vertices: [0] }],
    sequences: motions.map((motion, at) => {
      return { name: `s${at}`, role: at < 2 ? 'train' : 'test', frames: FRAMES, motion };
    }),
  };
  writeFileSync(path.join(folder, 'scene.json'), JSON.stringify(scene));
}

async function expectWindowAt(url: string): Promise<void> {
  const page = await (await fetch(url)).text();
  const files = Array.from(page.matchAll(/(?:src|href)="(\/[^"]+)"/g), ([, file]) => file);
  expect(files.join()).toMatch(/\.js\b/);
  for (const file of [...files, '/third-party-notices.txt']) {
    const response = await fetch(new URL(file + new URL(url).search, url));
    expect(response.status, file).toBe(200);
    await response.arrayBuffer();
  }
}

/** @param selvage A Node, and the script that it is to run. */
export async function runWholeJob(selvage: readonly string[]): Promise<void> {
  const cwd = temporaryFolder();
  // With nothing on the PATH, no other program can be called by name.
  const env = { SystemRoot: process.env.SystemRoot, PATH: '', SELVAGE_PROJECTS: cwd };
  const begin = (...args: string[]) => start([...selvage, ...args, '--json'], { cwd, env });
  const run = async (...args: string[]) => JSON.parse(await outputOf(begin(...args)));
  const exported = async (file: string, ...what: string[]) => {
    await run('export', PROJECT, ...what, '--out', file);
    return readFileSync(path.join(cwd, file), 'latin1');
  };

  await writeInputs(cwd);
  expect(await run('new', PROJECT, '--scene', 'scene.json')).toMatchObject({ vertices: 49 });
  expect(await run('simulate', PROJECT)).toMatchObject({ totalFrames: 3 * FRAMES });
  const training = await run('train', PROJECT, '--name', 'm', '--threads', '2', ...FLAGS);
  expect(training.status).toBe('trained');
  expect(await exported('modèle 1.onnx', '--model', 'm')).toContain('MatMul');

  const serving = begin('serve', PROJECT);
  const { url } = JSON.parse(await firstLineOf(serving));
  await expectWindowAt(url);
  const client = new ServiceClient(url);
  await runJob({ client }, { kind: 'evaluate', name: 'm' });
  const errors = await client.get('rolloutError', { run: 'm', sequence: 's2' });
  expect(errors).toHaveLength(FRAMES);
  expect(errors.every(Number.isFinite)).toBe(true);

  await startLongJob(client);
  serving.child.kill('SIGKILL');
  expect(await serving.errors).toBe('');
}
