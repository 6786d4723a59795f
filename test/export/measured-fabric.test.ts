// What leaves a project of a measured fabric says how its frames were made.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { clipsOf } from '../../core/jobs/exporting/clips.ts';
import { exportDataset, exportModel } from '../../core/jobs/exporting/export.ts';
import { pose } from '../../core/jobs/models/pose.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import type { Project } from '../../core/project/project.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { commandIn } from '../cli/selvage.ts';
import { findChromium, launchBrowser, NO_BROWSER } from '../e2e/browser.ts';
import { fixturePath } from '../fixtures/contents.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { openProject, readNpy, temporaryFolder } from '../project/fixtures.ts';
import { onnxMetadata } from './onnx-player.ts';

const open = (version = 2) => openProject(copyOfFixture(temporaryFolder(), version));

async function exported(
  project: Project,
  name: string,
  format: 'npz' | 'tfrecord',
  originalMesh = false,
) {
  const out = temporaryFolder();
  const clips = clipsOf(project, new Map([[name, referenceFrames(project, name)]]), {
    originalMesh,
  });
  await exportDataset(project, clips, { out, format });
  return readFileSync(path.join(out, format === 'npz' ? `${name}.npz` : 'meta.json'));
}

function textOf(npy: Uint8Array): string {
  const bytes = Buffer.from(npy);
  return bytes.toString('latin1', 10 + bytes.readUInt16LE(8)).replaceAll('\0', '');
}

test('a dataset holds the material, the warp and the integrator', async () => {
  const project = open();
  const { material, warp = [] } = project.resolved().cloth;
  const arrays = unzipSync(await exported(project, 'table', 'npz'));
  expect(JSON.parse(textOf(arrays['material.npy']))).toEqual(material);
  expect(textOf(arrays['integrator.npy'])).toBe('accurate');
  expect(readNpy(arrays['face_warp.npy'])).toEqual({
    shape: [18, 3],
    values: Float32Array.from(warp),
  });
  expect(unzipSync(await exported(project, 'table', 'npz', true))).not.toHaveProperty([
    'face_warp.npy',
  ]);
  expect(JSON.parse(String(await exported(project, 'table', 'tfrecord')))).toMatchObject({
    integrator: 'accurate',
    material,
  });
});

test('other frames are not called accurate', async () => {
  const integratorOf = async (project: Project, name: string) =>
    textOf(unzipSync(await exported(project, name, 'npz'))['integrator.npy']);
  expect(await integratorOf(open(), 'imported')).toBe('unknown');
  expect(await integratorOf(open(1), 'table')).toBe('euler');
  expect(String(await exported(open(1), 'table', 'tfrecord'))).not.toMatch(/integrator|material/);
});

test('a model and its ONNX graph hold them too', () => {
  const project = open();
  const { material, warp } = project.resolved().cloth;
  const integrator = 'accurate';
  expect(decodeModel(project.runs.modelBytes('finished'))).toMatchObject({
    material,
    warp,
    integrator,
  });
  const plain = decodeModel(readFileSync(fixturePath('model-2-plain.safetensors')));
  expect(onnxMetadata(encodeOnnx(plain))).toMatchObject({ material: FABRICS.denim, integrator });
});

test('the web page plays a shell model', async ({ skip }) => {
  skip(!findChromium(), NO_BROWSER);
  const out = path.join(temporaryFolder(), 'm.html');
  await exportModel(open(), 'finished', out);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const faults: Error[] = [];
  page.on('pageerror', (error) => faults.push(error));
  await page.goto(pathToFileURL(out).href);
  await expect
    .poll(() => page.locator('body').innerText(), { timeout: 20_000 })
    .toContain('16 vertices');
  expect(faults).toEqual([]);
});

test('status names the physics', async () => {
  const { text } = commandIn(path.dirname(copyOfFixture()));
  expect(await text('status p.selvage')).toContain('physics: shell material, accurate integrator');
});

test.each([false, true])('a shell model can be posed, with gravity %s', (gravity) => {
  const holds = [{ vertex: 1 }, { vertex: 4, target: [0.8, 0, 0.1] as [number, number, number] }];
  const { positions, energy, startEnergy } = pose(open(), { model: 'finished', holds, gravity });
  expect(positions.every(Number.isFinite)).toBe(true);
  expect([...positions.subarray(9, 12)]).toEqual(holds[1].target);
  expect(energy).toBeLessThan(startEnergy);
});
