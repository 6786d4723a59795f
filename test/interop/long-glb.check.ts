// A GLB as long as the paper's examples, which is more morph targets than one mesh can draw.
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import fastifyStatic from '@fastify/static';
import Fastify from 'fastify';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { surfaceOf } from '../../core/export/file-mesh.ts';
import { glbParts } from '../../core/formats/writers/glb.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { launchBrowser } from '../e2e/browser.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';
import { runPython } from './python.ts';

const [FRAMES, FRAME_RATE] = [2400, 60];
/** The meshes change at 800 and 1599. */
const SHOWN = [0, 1, 799, 800, 801, 1598, 1599, 1600, 2100, FRAMES - 1];
const THREE_FOLDER = path.join(import.meta.dirname, '../../node_modules/three');
const PAGE = `<link rel="icon" href="data:,"><script type="importmap">
  { "imports": { "three": "/three/build/three.module.js", "three/": "/three/" } }
</script><script type="module">window.viewer = await import('/three-page.js');</script>`;

const folder = makeFolder();
const sheet = createSheet({ resolution: 5, size: 1 });
/** Waves that change much from each frame to the next. */
const frames = Array.from({ length: FRAMES }, (_, frame) =>
  Float32Array.from(sheet.positions, (value, at) =>
    at % 3 === 2 ? 0.3 + 0.2 * Math.sin(0.7 * frame + 4 * sheet.positions[at - 1]) : value,
  ),
);

beforeAll(async () => {
  const parts = await glbParts({
    name: 'waves',
    role: 'test',
    frameCount: FRAMES,
    vertexCount: 25,
    frameRate: FRAME_RATE,
    surface: surfaceOf(sheet, { scale: 1, up: 'z' }),
    grasps: [],
    poses: new Float64Array(),
    blocks: () => frames,
  });
  await writeFile(path.join(folder, 'a.glb'), parts);
});
afterAll(() => removeFolder(folder));

test('three.js draws it with smooth normals, also where its meshes change', async () => {
  const server = Fastify({ forceCloseConnections: true });
  server.register(fastifyStatic, { root: [folder, import.meta.dirname] });
  server.register(fastifyStatic, { root: THREE_FOLDER, prefix: '/three/', decorateReply: false });
  await writeFile(path.join(folder, 'index.html'), PAGE);
  const address = await server.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on('console', (message) => {
    if (message.type() === 'error' || /INVALID/.test(message.text())) problems.push(message.text());
  });
  await page.goto(address);
  await page.waitForFunction('window.viewer');

  const moments = SHOWN.map((at) => ({ time: at / FRAME_RATE, positions: [...frames[at]] }));
  const results = await page.evaluate<{ covered: number; different: number }[]>(
    `viewer.compare('/a.glb', [${sheet.triangles}], ${JSON.stringify(moments)})`,
  );
  console.log(`three.js: ${results.map((one) => `${one.different}/${one.covered}`).join(' ')}`);
  for (const { covered, different } of results) {
    expect(covered).toBeGreaterThan(1000);
    expect(different / covered).toBeLessThan(0.01);
  }
  expect(problems).toEqual([]);
});

test('Blender plays it', async () => {
  const played = await runPython(
    'blender',
    folder,
    'play_in_blender.py',
    'a.glb',
    SHOWN.join(),
    '',
  );
  const error =
    1000 *
    largestDifference(
      played.flat(2),
      SHOWN.flatMap((frame) => [...frames[frame]]),
    );
  console.log(`Blender, long GLB: ${error.toPrecision(2)} mm`);
  // glTF's times are float32, so near 40 s a key is up to 0.0001 frames off, at 140 mm a frame.
  expect(error).toBeLessThan(0.05);
});
