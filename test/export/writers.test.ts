import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { WebIO } from '@gltf-transform/core';
import fc from 'fast-check';
import { validateBytes } from 'gltf-validator';
import { expect, test } from 'vitest';
import { surfaceOf } from '../../core/export/file-mesh.ts';
import { datasetFiles, sequenceFiles } from '../../core/export/sequence-files.ts';
import { exportWarnings } from '../../core/export/warnings.ts';
import { readFrames } from '../../core/formats/frame-readers.ts';
import { bytesOf, type Parts } from '../../core/formats/writers/bytes.ts';
import type { Clip } from '../../core/formats/writers/clip.ts';
import { encodeCsv } from '../../core/formats/writers/csv.ts';
import { MAX_MORPH_TARGETS } from '../../core/formats/writers/glb.ts';
import { meshSpace } from '../../core/formats/writers/mesh-space.ts';
import { zipParts } from '../../core/formats/writers/zip.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { noise } from '../support/cloths.ts';

const surface = surfaceOf(createSheet({ resolution: 2, size: 1 }), { scale: 1, up: 'z' });
const joined = (parts: Parts) => buffer(Readable.from(parts));

function noisyClip(frameCount: number, changes: Partial<Clip> = {}): Clip {
  return {
    name: 'noise',
    role: 'train',
    frameCount,
    vertexCount: 4,
    frameRate: 30,
    surface,
    grasps: [],
    poses: new Float64Array(),
    blocks: () => [noise(frameCount, 12 * frameCount)],
    ...changes,
  };
}

test.each(['npy', 'npz', 'pc2', 'mdd', 'obj'] as const)(
  'frames written as %s read back exactly',
  (format) =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 2, max: 20 }), async (count) => {
        const files = await sequenceFiles(noisyClip(count), format, 'a');
        const bytes = await joined(format === 'obj' ? zipParts(files) : [...files][0].parts);
        const cache = readFrames(bytes, `a.${format === 'obj' ? 'zip' : format}`);
        const values = new Float32Array(12 * cache.frameCount).map((_, at) =>
          cache.coordinate(Math.floor(at / 12), Math.floor(at / 3) % 4, at % 3),
        );
        expect(values).toEqual(noise(count, 12 * count));
      }),
      { numRuns: 20 },
    ),
);

test('MeshGraphNets trajectories have the shortest length, and leave out no frame', async () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(lengths, async (counts) => {
      const clips = counts.map((count) => noisyClip(count));
      const [records, meta] = await Array.fromAsync(datasetFiles(clips, 'tfrecord'));
      const length = Math.min(...counts);
      expect(JSON.parse(String(await joined(meta.parts))).trajectory_length).toBe(length);
      let rest = await joined(records.parts);
      for (const count of counts) {
        for (let first = 0; first < count; first += length) {
          const start = Math.min(first, count - length);
          const run = noise(count, 12 * count).subarray(12 * start, 12 * (start + length));
          const end = 16 + rest.readUInt32LE(0);
          expect(rest.subarray(0, end).includes(Buffer.from(bytesOf(run)))).toBe(true);
          rest = rest.subarray(end);
        }
      }
      expect(rest).toHaveLength(0);
    }),
    { numRuns: 30 },
  );
});

test('a flat cloth in any plane has two columns of mesh_pos, which keep its lengths', () => {
  const angle = fc.double({ min: 0, max: 7, noNaN: true });
  fc.assert(
    fc.property(angle, angle, (a, b) => {
      const positions = new Float64Array(12).map((_, at) => {
        const [x, y] = surface.positions.subarray(at - (at % 3));
        const [u, z] = [y * Math.cos(a), y * Math.sin(a)];
        const turned = [x * Math.cos(b) - u * Math.sin(b), x * Math.sin(b) + u * Math.cos(b), z];
        return Number((3 + turned[at % 3]).toFixed(6));
      });
      const flat = meshSpace({ ...surface, positions });
      expect(flat).toHaveLength(8);
      const distance = (i: number, j: number) =>
        Math.hypot(flat[2 * i] - flat[2 * j], flat[2 * i + 1] - flat[2 * j + 1]);
      [1, 1, Math.SQRT2].forEach((rest, at) => expect(distance(0, at + 1)).toBeCloseTo(rest, 4));
    }),
  );
});

test.each([
  [{ surface: surfaceOf(createBall({ resolution: 4, radius: 1 }), surface) }, /from 7 to 8/],
  [{ frameCount: 2 }, /fewer than 3 frames/],
  [{ poses: new Float64Array(35).with(34, 0.1) }, /holds HANDLE nodes still/],
  [{ letsGo: true }, /lets go/],
  [{ obstacles: [{ description: {}, poseAt: () => [] }] }, /Obstacles/],
  [{ role: 'train' }, /--rollout_split=train/],
] as const)('MeshGraphNets gets warning %# only where it applies', async (changes, warning) => {
  const said = async (more: Partial<Clip>) => {
    const clip = noisyClip(5, { role: 'test', poses: new Float64Array(35), ...more });
    return (await exportWarnings([clip], 'tfrecord', true)).join();
  };
  expect(await said(changes)).toMatch(warning);
  expect(await said({})).not.toMatch(warning);
});

test.each([
  [1, 1],
  [MAX_MORPH_TARGETS, 1],
  [MAX_MORPH_TARGETS + 1, 2],
  [2400, 3],
])('a GLB of %i frames is valid, with %i meshes', async (frames, meshes) => {
  const [{ parts }] = await sequenceFiles(noisyClip(frames), 'glb', 'a');
  const bytes = new Uint8Array(await joined(parts));
  expect((await validateBytes(bytes)).issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
  const root = (await new WebIO().readBinary(bytes)).getRoot();
  const targets = root.listMeshes().map((mesh) => mesh.listPrimitives()[0].listTargets());
  expect(targets).toHaveLength(meshes);
  expect(targets.flat()).toHaveLength(frames + meshes - 1);
  expect(Math.max(...targets.map(({ length }) => length))).toBeLessThanOrEqual(MAX_MORPH_TARGETS);
  expect(targets.flat().every((target) => target.getAttribute('NORMAL'))).toBe(true);
});

test('a GLB with no room for normals says so', async () => {
  const dense = surfaceOf(createSheet({ resolution: 100, size: 1 }), surface);
  const clips = [4000, 5000].map((count) => noisyClip(count, { name: `${count}`, surface: dense }));
  expect(await exportWarnings(clips, 'glb', true)).toEqual([
    expect.stringContaining('"5000" has no normals'),
  ]);
});

test('names in a dataset hold no path, and never collide', async () => {
  const clips = ['../a/b', 'a:b', 'A-B', 'con'].map((name) => noisyClip(1, { name }));
  const names = (await Array.fromAsync(datasetFiles(clips, 'npy'))).map(({ name }) => name);
  expect(names).toEqual(['a-b.npy', 'a-b-2.npy', 'A-B-3.npy', 'con-.npy']);
});

test('a GLB gives each corner its own UV, even on a seam', async () => {
  const uvs = Float32Array.from({ length: 12 }, (_, at) => at / 16);
  const [{ parts }] = await sequenceFiles(
    noisyClip(2, { surface: { ...surface, uvs } }),
    'glb',
    'a',
  );
  const document = await new WebIO().readBinary(new Uint8Array(await joined(parts)));
  const [primitive] = document.getRoot().listMeshes()[0].listPrimitives();
  const atCorners = (name: string) =>
    Array.from(
      primitive.getIndices()?.getArray() ?? [],
      (at) => primitive.getAttribute(name)?.getElement(at, []) ?? [],
    );
  expect(atCorners('TEXCOORD_0').flatMap(([u, v]) => [u, 1 - v])).toEqual([...uvs]);
  expect(atCorners('POSITION').map(([x]) => x)).toEqual(
    Array.from(surface.corners, (at) => surface.positions[3 * at]),
  );
});

test.each([
  ['glb', { frameCount: 5001 }, /at most 5000 frames/],
  ['npz', { frameCount: 1e9 }, /at most 3.9 GiB/],
  ['tfrecord', { frameCount: 1e9 }, /at most 0.5 GiB/],
] as const)(
  'frames past the limit of %s are refused before any is read',
  async (format, size, message) => {
    await expect(sequenceFiles(noisyClip(1, size), format, 'a')).rejects.toThrow(message);
  },
);

test('a CSV file keeps formulas as text, and negative numbers as numbers', () => {
  const text = new TextDecoder().decode(encodeCsv(['a', 'b', 'c'], [['=1\n+2', ' @x', -1.5]]));
  expect(text).toBe(`a,b,c\r\n"'=1\n+2","' @x",-1.5\r\n`);
});
