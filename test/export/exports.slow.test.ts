import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { validateBytes } from 'gltf-validator';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { safeFileName } from '../../core/export/file-name.ts';
import { idsOf, SEQUENCE_FORMATS, TABLES } from '../../core/export/formats.ts';
import { javascriptSnippet } from '../../core/export/snippets.ts';
import { readMesh } from '../../core/formats/mesh-readers.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { commandIn } from '../cli/selvage.ts';
import { findChromium, launchBrowser, NO_BROWSER } from '../e2e/browser.ts';
import { makeFolder, readNpy, removeFolder } from '../project/fixtures.ts';
import { serve } from '../service/running-service.ts';
import { largestDifference } from '../support/cloths.ts';
import { FILE_QUADS, FILE_UVS, FRAMES, makeBanner, MODEL, uvOf } from './banner.ts';

const folder = makeFolder();
const { json, failure, start } = commandIn(folder);
const read = (name: string) => readFileSync(path.join(folder, name));
let banner: Awaited<ReturnType<typeof makeBanner>>;
beforeAll(async () => {
  banner = await makeBanner(folder);
});
afterAll(() => removeFolder(folder));

async function openBanner() {
  const { client } = await serve();
  await client.post('openProject', { path: banner.file });
  return client;
}

test('numbered OBJ files on the original mesh have its vertices, quads, UVs, units and axes', async () => {
  const result = await json('export p.selvage --sequence unseen --original-mesh --out f.OBJ');
  expect(result).toMatchObject({ frames: FRAMES, files: FRAMES, vertices: 27 });
  const { positions, polygons } = readMesh(read('f_0059.obj'), 'f.obj');
  expect(largestDifference(positions, banner.original[59].flat())).toBeLessThan(1e-4);
  expect(polygons?.corners).toEqual(Uint32Array.from(FILE_QUADS.flat()));
  expect(Array.from(polygons?.uvs ?? [])).toEqual(
    FILE_QUADS.flat().flatMap((at) => FILE_UVS[uvOf(at)]),
  );
});

test('the service gives every format, alone and as a dataset', async () => {
  const client = await openBanner();
  const counts = { obj: 3 * FRAMES, tfrecord: 4 } as Record<string, number>;
  for (const format of idsOf(SEQUENCE_FORMATS)) {
    const one = await client.get('sequenceFile', { sequence: 'unseen', run: MODEL, format });
    const all = unzipSync(new Uint8Array(await client.get('datasetFile', { run: MODEL, format })));
    expect(Object.keys(all)).toHaveLength(counts[format] ?? 3);
    if (format === 'tfrecord')
      expect(Object.keys(all)).toEqual([
        'train.tfrecord',
        'test.tfrecord',
        'valid.tfrecord',
        'meta.json',
      ]);
    else if (format !== 'obj')
      expect(Buffer.from(one).equals(all[`unseen.${format}`]), format).toBe(true);
  }
  const npz = await client.get('sequenceFile', {
    sequence: 'unseen',
    format: 'npz',
    originalMesh: false,
  });
  const { values } = readNpy(unzipSync(new Uint8Array(npz))['positions.npy']);
  expect(values).toEqual(Float32Array.from(banner.world));
});

test('the command and the service say what MeshGraphNets will get wrong', async () => {
  const words = 'export p.selvage --all --format tfrecord --out graphs --json';
  const { stdout, stderr } = await start(words).ended;
  const { warnings } = JSON.parse(stdout);
  expect(stderr).toMatch(/^warning: The grasps move.*\n.*copy of test.*\n.*--num_rollouts=1\.\n$/);
  expect(read('graphs/valid.tfrecord').equals(read('graphs/test.tfrecord'))).toBe(true);
  const client = await openBanner();
  expect(await client.get('exportWarnings', { format: 'tfrecord' })).toEqual(warnings);
  const one = { sequence: 'small', originalMesh: true };
  expect((await client.get('exportWarnings', { ...one, format: 'tfrecord' })).join()).toMatch(
    /^The grasps move.*not in metres.*Export all/,
  );
  expect(await client.get('exportWarnings', { ...one, format: 'glb' })).toEqual([]);
});

test('the Khronos validator has no complaint about a GLB', async () => {
  const client = await openBanner();
  for (const originalMesh of [false, true]) {
    const glb = await client.get('sequenceFile', {
      sequence: 'unseen',
      format: 'glb',
      originalMesh,
    });
    const { issues, info } = await validateBytes(new Uint8Array(glb));
    expect(issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
    expect(info).toMatchObject({
      animationCount: 1,
      hasMorphTargets: true,
      totalTriangleCount: 32,
    });
  }
});

test("tables hold a run's numbers, and its name as text", async () => {
  const client = await openBanner();
  const tables: Record<string, Record<string, unknown>[]> = {};
  for (const table of idsOf(TABLES)) {
    const text = new TextDecoder().decode(await client.get('runTable', { run: MODEL, table }));
    tables[table] = Papa.parse<Record<string, unknown>>(text, {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    }).data;
    expect(new Set(tables[table].map(({ model }) => model))).toEqual(new Set([`'${MODEL}`]));
  }
  const losses = await client.get('losses', { run: MODEL });
  expect(tables.losses.map(({ sim }) => sim)).toEqual(losses.map(({ train }) => train.sim ?? null));
  const evaluation = (await client.get('project', {}))?.runs[0].model?.evaluation;
  expect(tables.metrics[2]).toMatchObject({
    measure: 'longRollout',
    rms_mm: evaluation?.longRollout.rms,
  });
  expect(tables.errors.map((row) => row.learned_rms_mm)).toEqual(evaluation?.errorOverTime.learned);
});

test.each([
  ['--all --out all.npz', /folder or a \.zip/],
  ['--all --out gone/all', /no such/],
  ['--sequence small --out a.zip', /--format/],
  ['--sequence small --format pc2 --out a.mdd', /\.pc2/],
  ['--sequence small --out a.tfrecord', /meta\.json.*another dataset/],
])('export %s fails in one line, and writes nothing', async (words, message) => {
  writeFileSync(path.join(folder, 'meta.json'), '{}');
  const files = readdirSync(folder);
  expect(await failure(`export p.selvage ${words}`)).toMatch(message);
  expect(readdirSync(folder)).toEqual(files);
});

test('the JavaScript snippet plays the download', async () => {
  const name = `${safeFileName(MODEL)}.safetensors`;
  await json('export p.selvage --model', MODEL, '--out', name);
  mkdirSync(path.join(folder, 'node_modules'));
  symlinkSync(
    path.resolve(import.meta.dirname, '../..'),
    path.join(folder, 'node_modules/selvage'),
    'junction',
  );
  writeFileSync(path.join(folder, 'play.mjs'), javascriptSnippet(MODEL));
  const printed = execFileSync(process.execPath, ['play.mjs'], { cwd: folder, encoding: 'utf8' });
  const cloth = LearnedCloth.load(read(name));
  const poses = cloth.restPoses();
  for (let frame = 1; frame <= 60; frame++) cloth.step(poses.with(2, 0.001 * frame));
  expect(largestDifference(JSON.parse(printed), cloth.positions.slice(-3))).toBeLessThan(1e-5);
});

test('the web page plays offline, and its cloth follows a drag', async ({ skip }) => {
  skip(findChromium() === undefined, NO_BROWSER);
  await json('export p.selvage --out cloth.html --model', MODEL);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true, viewport: { width: 900, height: 600 } });
  const problems: string[] = [];
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(pathToFileURL(path.join(folder, 'cloth.html')).href);
  expect(await page.locator('h1').textContent()).toBe(MODEL);

  // The canvas keeps its picture only until the end of the frame that drew it.
  const clothX = () =>
    page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const context = new OffscreenCanvas(900, 600).getContext(
        '2d',
      ) as OffscreenCanvasRenderingContext2D;
      context.drawImage(document.querySelector('canvas') as HTMLCanvasElement, 0, 0);
      const { data } = context.getImageData(0, 0, 900, 600);
      let [sum, count] = [0, 0];
      for (let pixel = 0; pixel < 900 * 600; pixel++) {
        if (data[4 * pixel + 3] > 0) [sum, count] = [sum + (pixel % 900), count + 1];
      }
      return sum / count;
    });
  await expect.poll(clothX, { timeout: 30_000 }).toBeGreaterThan(0);
  const handle = page.getByRole('button', { name: 'left' });
  const place = () => handle.evaluate((button) => button.getBoundingClientRect().toJSON());
  const [{ x, y }, before] = [await place(), await clothX()];
  await page.mouse.move(x + 12, y + 12);
  await page.mouse.down();
  await page.mouse.move(x + 212, y - 8, { steps: 10 });
  await page.mouse.up();
  const handleX = async () => (await place()).x;
  await expect.poll(handleX, { timeout: 30_000 }).toBeCloseTo(x + 200, 0);
  await expect.poll(clothX, { timeout: 30_000 }).toBeGreaterThan(before + 80);
  await page.screenshot({ path: 'test-results/web-page.png' });
  await page.getByRole('button', { name: 'Reset' }).click();
  await expect.poll(handleX, { timeout: 30_000 }).toBeCloseTo(x, 0);
  expect(problems).toEqual([]);
});
