import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { sequenceFiles } from '../../core/export/sequence-files.ts';
import { holdersOf } from '../../core/formats/writers/clip.ts';
import { clipsOf } from '../../core/jobs/exporting/clips.ts';
import { train } from '../../core/jobs/models/train.ts';
import { referenceFrames } from '../../core/jobs/simulation/frame-source.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { length, positionOf, subtract } from '../../core/linalg/vector3.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { clothWithin, Takings } from '../../core/scene/grasps/takings.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { crumpledDataset } from '../../renderer/motion/crumpled-dataset.ts';
import { sheetProject, storedFrames } from '../project/fixtures.ts';
import { frameBytes, simulateUpTo } from './stored-frames.ts';

const REGRASP = JSON.parse(
  readFileSync(
    new URL('../cases/garments/regrasp-at-a-distance/scene.json', import.meta.url),
    'utf8',
  ),
);
const regrasp = (changes = {}) =>
  sheetProject({ ...REGRASP, grasps: [{ ...REGRASP.grasps[0], takes: 'nearest' }], ...changes });
const clipOf = (project: Project, name: string) =>
  clipsOf(project, new Map([[name, referenceFrames(project, name)]]))[0];
const heldIn = (holders: Int8Array) => [...holders.keys()].filter((at) => holders[at] >= 0);
function lastShape(project: Project, name: string) {
  return storedFrames(project, name).subarray(-project.resolved().cloth.mesh.positions.length);
}

describe('what a gripper takes', () => {
  const sheet = createSheet({ resolution: 5, size: 1 });

  test('the vertices in its radius, the nearest of a coarse layer, or nothing', () => {
    expect(clothWithin(sheet, [0.5, 0.5, 0], 0.26)).toEqual([7, 11, 12, 13, 17]);
    expect(clothWithin(sheet, [0.58, 0.55, 0.01], 0.02)).toEqual([12]);
    expect(clothWithin(sheet, [0.5, 0.5, 0.03], 0.02)).toEqual([]);
  });

  test('every layer between its fingers', () => {
    const positions = sheet.positions.slice();
    for (let at = 0; at < positions.length; at += 3)
      if (positions[at] > 0.5) positions.set([1 - positions[at], positions[at + 1], 0.005], at);
    expect(clothWithin({ ...sheet, positions }, [0.05, 0.52, 0], 0.02)).toEqual([10, 14]);
  });

  test('cloth that is handed over stays held', () => {
    const grasps = [[12], [0]].map((vertices) => ({ name: '', vertices, reach: 0.02 }));
    const takings = new Takings({ mesh: sheet, grasps });
    const poses = [0, 1].flatMap(() => [0.5, 0.5, 0, 0, 0, 0, 1]);
    const after = (closed: number[]) => {
      takings.follow(closed, poses, () => sheet.positions);
      return takings.grasps(closed).map(({ vertices }) => vertices);
    };
    takings.reset();
    expect([after([1, 0]), after([1, 1]), after([0, 1])]).toEqual([
      [[12], []],
      [[12], []],
      [[], [12]],
    ]);
  });
});

describe('regrasp-at-a-distance', () => {
  test('it lifts the cloth that is under it, and exports say so', async () => {
    const project = regrasp();
    const { problems } = await simulate(project, undefined);
    expect(problems).toEqual([]);
    const shape = lastShape(project, 'a');
    expect(shape[2]).toBeLessThan(0.05);
    expect(shape[3 * 120 + 2]).toBeCloseTo(0.2, 2);

    const clip = clipOf(project, 'a');
    const [{ parts }] = await sequenceFiles(clip, 'npz', 'a');
    const arrays = unzipSync(Buffer.concat(await Array.fromAsync(parts)));
    const holders = new Int8Array(arrays['held_by.npy'].subarray(-120 * 121));
    const held = [29, 30, 74, 75, 119].map((at) =>
      heldIn(holders.subarray(121 * at, 121 * (at + 1))),
    );
    expect(held).toEqual([[0], [], [], held[3], held[3]]);
    expect(held[3]).toContain(120);
    expect([...arrays['grasp_closed.npy'].subarray(-120).subarray(73, 77)]).toEqual([0, 0, 1, 1]);

    const [record, meta] = await sequenceFiles(clip, 'tfrecord', 'a');
    const [recordBytes, metaBytes] = await Promise.all(
      [record, meta].map(async (file) => Buffer.concat(await Array.fromAsync(file.parts))),
    );
    const { node_type } = JSON.parse(metaBytes.toString()).features;
    expect(node_type).toMatchObject({ type: 'dynamic', shape: [120, 121, 1] });
    const types = Int32Array.from(holders, (holder) => (holder < 0 ? 0 : 3));
    expect(recordBytes.includes(Buffer.from(types.buffer))).toBe(true);
  });

  test('closing in the air lifts nothing', async () => {
    const [sequence] = REGRASP.sequences;
    const grips = [sequence.grips[0], { grasp: 'g', time: 1.8, closed: true }];
    const project = regrasp({ sequences: [{ ...sequence, grips }] });
    await simulate(project, undefined);
    expect(Math.max(...lastShape(project, 'a').filter((_, at) => at % 3 === 2))).toBeLessThan(0.05);
    expect(heldIn([...holdersOf(clipOf(project, 'a'))][119])).toEqual([]);
  });

  test.each(['euler', 'accurate'])('resumes exactly under %s', async (integrator) => {
    const [whole, resumed] = [0, 1].map(() => regrasp({ integrator }));
    await simulate(whole, undefined);
    simulateUpTo(resumed, 'a', 90);
    expect((await simulate(resumed, undefined)).frames).toBe(30);
    expect(frameBytes(resumed.path)).toEqual(frameBytes(whole.path));
  });

  test('train refuses it, before anything is simulated', async () => {
    await expect(train(regrasp(), { name: 'model' })).rejects.toThrow(
      /different vertices.*"a", "g" takes the nearest cloth at frame 75/,
    );
  });
});

test.each([
  ['a parked gripper', { position: [0, 0, 0.3], radius: 0.02, takes: 'nearest' }],
  ['a plain grasp', { vertices: [0] }],
])('%s crumples the cloth, and never misses the heap', async (_, grasp) => {
  const scene = parseScene({
    ...REGRASP,
    mesh: { kind: 'sheet', resolution: 7, size: 0.4 },
    frameRate: 20,
    start: 'settled',
    grasps: [{ name: 'g', ...grasp }],
    sequences: [],
  });
  const plan = { heaps: 2, tests: 1, picks: 2, areChained: true, firstSeed: 1 };
  const sequences = crumpledDataset(scene, plan);
  expect(sequences.map(({ role }) => role).join()).toBe('train,train,train,test,test,test');
  const project = sheetProject({ ...scene, sequences });
  const hashes = () => projectState(project).sequences.map(({ inputHash }) => inputHash);
  const before = hashes();
  await simulate(project, undefined);
  expect(hashes()).toEqual(before);
  expect(projectState(project).warnings).toEqual([]);

  for (const { name } of sequences) {
    const clip = clipOf(project, name);
    const [{ frame, vertices }] = (clip.holds ?? [])
      .filter((one) => one.vertices[0].length > 0)
      .slice(-1);
    const shape = storedFrames(project, name).subarray(3 * 49 * frame);
    const gaps = vertices[0].map((vertex) =>
      length(subtract(positionOf(shape, vertex), positionOf(clip.poses, frame, 7))),
    );
    expect(frame).toBeGreaterThan(0);
    expect(Math.min(...gaps)).toBeLessThan(0.005);
  }
  const spread = (shape: Float64Array) => {
    const mean = (axis: number) =>
      shape.reduce((sum, part, at) => sum + (at % 3 === axis ? part / 49 : 0), 0);
    return Math.hypot(...shape.map((part, at) => part - mean(at % 3)));
  };
  const flat = spread(project.resolved().cloth.mesh.positions);
  for (const name of ['heap-1', 'heap-2'])
    expect(spread(lastShape(project, name))).toBeLessThan(0.8 * flat);
});

test('a heap with self-collision is sound, and so is a pick from it', async () => {
  const scene = parseScene({
    ...REGRASP,
    mesh: { kind: 'sheet', resolution: 9, size: 0.4 },
    selfCollision: true,
    selfFriction: 0.3,
    start: 'settled',
    grasps: [{ name: 'g', position: [0, 0, 0.3], radius: 0.02, takes: 'nearest' }],
    sequences: [],
  });
  const plan = { heaps: 1, tests: 0, picks: 1, areChained: true, firstSeed: 1 };
  const sequences = crumpledDataset(scene, plan);
  expect(sequences).toHaveLength(2);
  const result = await simulate(sheetProject({ ...scene, sequences }), undefined);
  expect(result).toMatchObject({ unconverged: 0, problems: [], notes: [] });
});
