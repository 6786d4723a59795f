import { expect, test } from 'vitest';
import { encodeNpy } from '../../core/formats/npy.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { serve } from './running-service.ts';

const TWO_PIECES = Buffer.from(
  'v 5 0 0\nv 6 0 0\nv 5 1 0\nf 1 2 3\nv 0 0 0\nv 2 0 0\nv 0 2 0\nf 4 5 6',
);

async function heldTriangle() {
  const { client } = await serve();
  const { scene } = await client.upload(
    'createFromMesh',
    { fileName: 'a.obj', pieces: '1' },
    TWO_PIECES,
  );
  const grasps = [{ name: 'hand', vertices: [3] }];
  await client.post('replaceScene', { scene: parseScene({ ...scene, grasps }) });
  return client;
}

test('pieces are listed and chosen, and one that nothing holds is named', async () => {
  const { client } = await serve();
  const { pieces } = await client.upload('inspectMesh', { fileName: 'a.obj' }, TWO_PIECES);
  expect(pieces).toMatchObject([{ area: 0.5 }, { area: 2, firstVertex: 3 }]);
  const { scene } = await client.upload('createFromMesh', { fileName: 'a.obj' }, TWO_PIECES);
  const held = parseScene({ ...scene, grasps: [{ name: 'hand', vertices: [0] }] });
  expect((await client.post('replaceScene', { scene: held })).unheldPieces).toEqual([pieces[1]]);
  const one = await client.upload('createFromMesh', { fileName: 'a.obj', pieces: '1' }, TWO_PIECES);
  expect(one.mesh).toMatchObject({
    area: 2,
    repairs: [{ kind: 'other-pieces', places: [[5, 0, 0]] }],
  });
});

test('a table and its mapping are previewed, and nothing is stored', async () => {
  const client = await heldTriangle();
  const table = Buffer.from('Take 4\nt;hand;;\nms;X (mm);Y (mm);Z (mm)\n0;1;1;1\n50;1;301;1');
  const { columns, rowCount } = await client.upload('previewTable', { fileName: 'm.csv' }, table);
  expect([rowCount, columns[0].unit, columns[2]]).toEqual([
    2,
    'ms',
    { name: 'hand Y (mm)', unit: 'mm' },
  ]);
  const mapping = {
    kind: 'file',
    path: 'm.csv',
    columns: { time: 0, hand: [1, 2, 3] },
    up: 'y',
    relative: true,
  };
  const preview = (scale: number) =>
    client.upload('previewMotion', { motion: JSON.stringify({ ...mapping, scale }) }, table);
  await expect(preview(1)).rejects.toThrow('Set "scale" to 0.001');
  const { frames, paths } = await preview(0.001);
  expect([frames, paths[0].points[3]]).toEqual([4, [0, 0, expect.closeTo(0.3)]]);
  expect((await client.get('project', {}))?.files).toEqual(['a.obj']);
});

test('imported frames are ready at once, and refused ones leave nothing', async () => {
  const client = await heldTriangle();
  const frames = Float32Array.from([1, 2].flatMap((z) => [0, 0, z, 2, 0, z, 0, 2, z]));
  const bytes = Buffer.from(encodeNpy(frames, [2, 3, 3]));
  await expect(
    client.upload('importSequence', { fileName: 'big.npy', scale: 100 }, bytes),
  ).rejects.toThrow('100 times as long');
  expect(await client.upload('importSequence', { fileName: 'rise.npy' }, bytes)).toMatchObject({
    files: ['a.obj', 'rise.npy'],
    trainsWithPhysics: false,
    sequences: [{ name: 'rise', status: 'done', frames: 2 }],
  });
  expect(
    new Float32Array(await client.get('frames', { sequence: 'rise', first: 0, count: 2 })),
  ).toEqual(frames);
});
