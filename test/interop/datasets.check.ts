import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { validateBytes } from 'gltf-validator';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { safeFileName } from '../../core/export/file-name.ts';
import { onnxSnippet } from '../../core/export/snippets.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { commandIn } from '../cli/selvage.ts';
import { FILE_QUADS, FILE_UVS, FRAMES, makeBanner, MODEL, uvOf } from '../export/banner.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';
import { runPython } from './python.ts';

const EVERY_FRAME = Array.from({ length: FRAMES }, (_, frame) => frame).join();
const folder = makeFolder();
const { json } = commandIn(folder);
const bytes = (name: string) => readFileSync(path.join(folder, name));
const read = (name: string) => runPython('readers', folder, 'read_exports.py', name);
const write = (words: string) => json(`export p.selvage --sequence unseen --out ${words}`);
let banner: Awaited<ReturnType<typeof makeBanner>>;
beforeAll(async () => {
  banner = await makeBanner(folder);
  await json('export p.selvage --out m.safetensors --model', MODEL);
});
afterAll(() => removeFolder(folder));

function expectPositions(
  label: string,
  found: unknown[],
  wanted: ArrayLike<number>,
  mmPerUnit = 1000,
) {
  const error = mmPerUnit * largestDifference(found.flat(3) as number[], wanted);
  console.log(`${label}: ${error.toPrecision(2)} mm`);
  expect(error).toBeLessThan(0.01);
}

test('NumPy reads .npy and .npz', async () => {
  await write('a.npy');
  expectPositions('.npy', (await read('a.npy')).positions, banner.world);
  await write('a.npz');
  const arrays = await read('a.npz');
  expectPositions('.npz', arrays.positions, banner.world);
  expect(arrays.faces.flat()).toEqual(banner.triangles);
  expect(arrays).toMatchObject({
    grasp_names: ['left', 'right'],
    grasp_vertices: [0, 4],
    frame_rate: 60,
  });
  expect([arrays.times[30], JSON.parse(arrays.material).stretch]).toEqual([0.5, 500]);
  expect(
    largestDifference(arrays.grasp_poses[59][1].slice(0, 3), arrays.positions[59][4]),
  ).toBeLessThan(1e-6);
});

test('usd-core reads the animation of the original mesh', async () => {
  await write('a.usda --original-mesh');
  const stage = await read('a.usda');
  expectPositions('usd-core', stage.positions, banner.original.flat(2), 10);
  expect(stage).toMatchObject({ corners: FILE_QUADS.flat(), scale: 0.01, up: 'Y', frame_rate: 60 });
  expect(stage.uvs).toEqual(FILE_QUADS.flat().map((vertex) => FILE_UVS[uvOf(vertex)]));
});

test('a TFRecord reader reads the dataset by its meta.json', async () => {
  await json('export p.selvage --all --format tfrecord --out graphs');
  expect(await read('graphs/train.tfrecord')).toHaveLength(2);
  const [{ world_pos, cells, node_type, mesh_pos }] = await read('graphs/test.tfrecord');
  expectPositions('TFRecord', world_pos, banner.world);
  expect(cells.flat(2)).toEqual(banner.triangles);
  expect(node_type.flat(2).slice(0, 6)).toEqual([3, 0, 0, 0, 3, 0]);
  expect(mesh_pos[0][24]).toEqual([1, 1]);
  expectPositions(
    'TFRecord, valid',
    (await read('graphs/valid.tfrecord'))[0].world_pos,
    banner.world,
  );
});

test('the Khronos validator and Blender accept a GLB', async () => {
  await write('a.glb');
  expect((await validateBytes(new Uint8Array(bytes('a.glb')))).issues).toMatchObject({
    numErrors: 0,
    numWarnings: 0,
  });
  const played = await runPython('blender', folder, 'play_in_blender.py', 'a.glb', EVERY_FRAME, '');
  expectPositions('Blender, GLB', played, banner.world);
});

test.each(['pc2', 'mdd'])(
  'Blender plays a .%s on the first of the numbered OBJ files',
  async (format) => {
    await write('f.obj');
    await write(`a.${format}`);
    const played = await runPython(
      'blender',
      folder,
      'play_in_blender.py',
      `a.${format}`,
      EVERY_FRAME,
      'f_0000.obj',
    );
    expectPositions(`Blender, ${format}`, played, banner.world);
  },
);

test('the safetensors library reads a model', async () => {
  const tensors = await read('m.safetensors');
  expect(tensors.format).toBe('selvage-model');
  expect(tensors['embedding.basis'].flat()).toEqual([
    ...decodeModel(bytes('m.safetensors')).embedding.basis,
  ]);
});

test('the Python snippet plays the download', async () => {
  await json('export p.selvage --model', MODEL, '--out', `${safeFileName(MODEL)}.onnx`);
  const script = path.join(folder, 'play.py');
  writeFileSync(script, onnxSnippet(MODEL));
  const cloth = LearnedCloth.load(bytes('m.safetensors'), { precision: 'float32' });
  for (let frame = 1; frame <= 60; frame++) cloth.step(cloth.restPoses().with(2, 0.001 * frame));
  expect(
    largestDifference(await runPython('readers', folder, script), cloth.positions.slice(-3)),
  ).toBeLessThan(1e-3);
});
