// What a dataset holds beside the cloth: point clouds, and the obstacles' poses.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { WebIO } from '@gltf-transform/core';
import { unzipSync } from 'fflate';
import { validateBytes } from 'gltf-validator';
import { expect, test } from 'vitest';
import type { SequenceFormat } from '../../core/export/formats.ts';
import { datasetFiles } from '../../core/export/sequence-files.ts';
import { exportWarnings } from '../../core/export/warnings.ts';
import type { Clip } from '../../core/formats/writers/clip.ts';
import { clipsOf } from '../../core/jobs/exporting/clips.ts';
import { exportSequence } from '../../core/jobs/exporting/export.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { distanceToTriangle } from '../../core/mesh/triangle-distance.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { editScene, FRAME_SIZE, readNpy, sheetProject } from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';

const obstacles = [
  { kind: 'floor', height: -2 },
  {
    kind: 'box',
    center: [3, 0, 0],
    size: [0.1, 0.2, 0.3],
    keys: [{ time: 0.1, offset: [0, 0.5, 0.25], rotation: [0, 0, 90] }],
  },
];
const ROOT_HALF = Math.SQRT1_2;

async function simulated() {
  const project = sheetProject({ obstacles }, 10);
  await simulate(project, undefined, { threads: 1 });
  return project;
}
const clips = (project: Project, ...names: string[]) =>
  clipsOf(project, new Map(names.map((name) => [name, referenceFrames(project, name)])));

async function filesOf(some: Clip[], format: SequenceFormat) {
  const files: Buffer[] = [];
  for await (const { parts } of datasetFiles(some, format))
    files.push(await buffer(Readable.from(parts)));
  return files;
}

test('cameras outdate nothing, and their points lie on the true mesh', async () => {
  const project = await simulated();
  const hashes = () => projectState(project).sequences.map((one) => [one.inputHash, one.status]);
  const before = hashes();
  const above = { name: 'above', position: [0.5, 0.5, 2], target: [0.5, 0.5, 0] };
  const away = { ...above, name: 'away', target: [0.5, 0.5, 3], points: 10 };
  editScene(project, { cameras: [{ ...above, points: 50, noise: 0 }, away] });
  expect(hashes()).toEqual(before);

  const both = clips(project, 'small', 'unseen');
  const files = await filesOf(both, 'npz');
  expect(await filesOf(clips(project, 'unseen'), 'npz')).toEqual([files[1]]);
  const [small, unseen] = files.map((file) => unzipSync(file));
  const { shape, values } = readNpy(small['point_clouds.npy']);
  expect(shape).toEqual([10, 2, 50, 3]);
  expect(values[0]).not.toBe(readNpy(unseen['point_clouds.npy']).values[0]);
  const last = readNpy(small['positions.npy']).values.subarray(-FRAME_SIZE);
  const { triangles } = project.resolved().cloth.mesh;
  const faces = Array.from({ length: triangles.length / 3 }, (_, at) =>
    positionOf(triangles, at).map((vertex) => positionOf(last, vertex)),
  );
  for (let at = 0; at < 50; at++) {
    const point = positionOf(values.subarray(-300), at);
    expect(Math.min(...faces.map((face) => distanceToTriangle(point, face)))).toBeLessThan(1e-6);
  }
  expect(values.subarray(-150).every(Number.isNaN)).toBe(true);
  expect(await exportWarnings(both, 'npz', true)).toEqual([
    expect.stringContaining('"away" sees no cloth in "small" and 1 more'),
  ]);
});

test('GLB, USD and TFRecord hold the poses of obstacles', async () => {
  const one = clips(await simulated(), 'small');
  const [glb] = await filesOf(one, 'glb');
  const { issues } = await validateBytes(new Uint8Array(glb));
  expect(issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
  const root = (await new WebIO().readBinary(new Uint8Array(glb))).getRoot();
  const [, floor, box] = root.listNodes();
  expect([floor.getTranslation()[1], box.getExtras()]).toEqual([
    -2,
    { obstacle: { kind: 'box', size: [0.1, 0.2, 0.3], friction: 0 } },
  ]);
  const channels = root.listAnimations()[0].listChannels();
  const ends = channels
    .filter((channel) => channel.getTargetNode() === box)
    .flatMap((channel) => channel.getSampler().getOutput().getElement(9, []));
  expect(largestDifference(ends, [3, 0.25, -0.5, 0, ROOT_HALF, 0, ROOT_HALF])).toBeLessThan(1e-6);

  const usda = String((await filesOf(one, 'usda'))[0]);
  expect(usda).toMatch(/"Obstacle_0"[^]*translate = \(0, 0, -2\)[^]*9: \(3, 0.5, 0.25\)/);

  const [records, meta] = await filesOf(one, 'tfrecord');
  expect(JSON.parse(String(meta)).features.obstacle_poses.shape).toEqual([10, 2, 7]);
  const lastPose = Float32Array.of(3, 0.5, 0.25, 0, 0, ROOT_HALF, ROOT_HALF);
  expect(records.includes(Buffer.from(lastPose.buffer))).toBe(true);
});

test('records are added without obstacles to a dataset that was written without them', async () => {
  const project = await simulated();
  const [clip] = clips(project, 'small');
  const at = (name: string) => path.join(path.dirname(project.path), name);
  await exportSequence(project, { ...clip, obstacles: [] }, { out: at('old.tfrecord') });
  const meta = readFileSync(at('meta.json'), 'utf8');
  await exportSequence(project, clip, { out: at('new.tfrecord') });
  expect(readFileSync(at('meta.json'), 'utf8')).toBe(meta);
  expect(readFileSync(at('new.tfrecord'))).toEqual(readFileSync(at('old.tfrecord')));
});
