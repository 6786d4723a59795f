import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { encodeNpy } from '../../core/formats/npy.ts';
import { mergeShards } from '../../core/jobs/cluster/merge.ts';
import { simulateShard } from '../../core/jobs/cluster/shards.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { checkHealth } from '../../core/jobs/simulation/check-health.ts';
import { importSequence } from '../../core/jobs/simulation/recordings.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import { copyOfFixture } from '../fixtures/copies.ts';
import { cutShort } from '../jobs/stored-frames.ts';
import {
  editScene,
  openProject,
  sheetProject,
  storedFrames,
  temporaryFolder,
} from '../project/fixtures.ts';
import { THROUGH_TABLE } from './through-table.ts';

const healthOf = (project: Project) => projectState(project).sequences.map(({ health }) => health);
const SOUND = { problems: [], notes: [] };

function openCase(name: string) {
  const file = path.join(temporaryFolder(), 'p.selvage');
  createFromSceneFile(
    file,
    path.join(import.meta.dirname, '../cases/garments', name, 'scene.json'),
  );
  return openProject(file);
}

async function simulatedTable() {
  const project = sheetProject(THROUGH_TABLE);
  return { project, ...(await simulate(project, undefined, { threads: 1 })) };
}

test('panels that cross at rest are warned of, with the place', async () => {
  const project = openCase('crossed-at-rest');
  expect(project.resolved().warnings()).toMatchObject([
    { kind: 'crossed-at-rest', message: expect.stringMatching(/at \([\d.]+, [\d.]+, 0\)/) },
  ]);
  editScene(project, { sequences: [{ name: 'a', frames: 2, motion: { kind: 'still' } }] });
  expect((await simulate(project, undefined)).problems[0]).toMatchObject({
    kind: 'self-intersection',
    frame: 0,
    place: [expect.any(Number), expect.any(Number), expect.closeTo(0, 6)],
  });
});

test('a grasp that closes far from its vertex is named, also after a renaming', async () => {
  const project = openCase('regrasp-at-a-distance');
  const problem = (name: string) => ({
    sequence: 'a',
    kind: 'distant-grasp',
    frame: 75,
    message: expect.stringMatching(`^The grasp "${name}" closes 0\\.[56]\\d m`),
  });
  expect((await simulate(project, undefined)).problems).toMatchObject([problem('g')]);
  project.replaceScene(
    JSON.parse(JSON.stringify(project.resolved().scene).replaceAll('"g"', '"hand"')),
  );
  expect(healthOf(project)[0]?.problems).toMatchObject([problem('hand')]);
});

test('a grasp that is driven through a table is found, and kept in the file', async () => {
  const { project, problems } = await simulatedTable();
  expect(problems.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['grasp-in-obstacle', 'penetration']),
  );
  expect(healthOf(openProject(project.path))).toMatchObject([{ problems }, SOUND]);
  editScene(project, { obstacles: [] });
  expect(healthOf(project)).toEqual([undefined, undefined]);
});

test('findings go with their frames, and a resumed sequence gets the same ones', async () => {
  const { project, problems } = await simulatedTable();
  cutShort(project, 'through', 3);
  expect(healthOf(project)).toEqual([undefined, SOUND]);
  expect(await checkHealth(project, undefined)).toEqual(SOUND);
  expect((await simulate(project, undefined)).problems).toEqual(problems);
});

test.each([
  `UPDATE health SET json = '[{"kind": 1}]'`,
  `UPDATE health SET basis = '0', json = '[]'`,
])('findings that are damaged or old are made again: %s', async (change) => {
  const { project, problems } = await simulatedTable();
  new Database(project.path).exec(change).close();
  expect((await checkHealth(project, undefined)).problems).toEqual(problems);
});

test("a shard's findings come with its frames", async () => {
  const project = sheetProject(THROUGH_TABLE);
  copyFileSync(project.path, `${project.path}-shard`);
  const shard = openProject(`${project.path}-shard`);
  const { problems } = await simulateShard(shard, undefined, { index: 1, count: 1 });
  await mergeShards(project, [shard.path]);
  expect(problems).not.toEqual([]);
  expect(healthOf(project)).toMatchObject([{ problems }, SOUND]);
});

test('imported frames are checked, and again when the obstacles change', async () => {
  const { project } = await simulatedTable();
  const frames = Float32Array.from(storedFrames(project, 'through'));
  importSequence(project, { fileName: 'other.npy' }, encodeNpy(frames, [40, 25, 3]));
  const kinds = async () =>
    (await checkHealth(project, ['other'])).problems.map(({ kind }) => kind);
  expect(await kinds()).toContain('penetration');
  editScene(project, { obstacles: [] });
  expect(await kinds()).not.toContain('penetration');
});

test('a file of format 1 is checked, even where it is left as it is', async () => {
  const file = copyOfFixture(temporaryFolder(), 1);
  const before = readFileSync(file);
  const checked = async (project: Project) => {
    expect(healthOf(project).filter(Boolean)).toEqual([]);
    await checkHealth(project, undefined);
    for (const { status, health } of projectState(project).sequences)
      expect(health !== undefined).toBe(status === 'done');
    return healthOf(project);
  };
  const found = await Project.read(file, checked);
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(await Project.use(file, checked)).toEqual(found);
  expect(await Project.use(file, healthOf)).toEqual(found);
});

test('unconverged frames are a problem', async () => {
  const material = { model: 'mass-spring', density: 0.001, stretch: 1e7, bend: 0.2, damping: 1 };
  const { unconverged, problems } = await simulate(sheetProject({ tolerance: 1e-9, material }, 6), [
    'small',
  ]);
  expect(problems).toMatchObject([
    { kind: 'unconverged', message: expect.stringMatching(`^${unconverged} frame`) },
  ]);
});

test('a gripper is judged by the cloth that it took', async () => {
  const grips = [0.05, 0.4].map((time, at) => ({ grasp: 'g', time, closed: at === 1 }));
  const visit = (name: string, x: number, depth: number) => {
    const keys = [
      { grasp: 'g', time: 0.1, offset: [0, 0, 0] },
      { grasp: 'g', time: 0.3, offset: [x, 0.5, 0] },
      { grasp: 'g', time: 0.45, offset: [x, 0.5, 0] },
      { grasp: 'g', time: 0.6, offset: [x, 0.5, -depth] },
    ];
    return { name, frames: 40, grips, motion: { kind: 'keyframes', keys } };
  };
  const project = sheetProject({
    grasps: [{ name: 'g', vertices: [0], takes: 'nearest', radius: 0.02 }],
    obstacles: THROUGH_TABLE.obstacles,
    sequences: [
      visit('lifts', 0.5, -0.05),
      visit('presses', 0.5, 0.02),
      visit('misses', 1.3, 0.02),
    ],
  });
  await simulate(project, undefined, { threads: 1 });
  const [lifts, presses, misses] = healthOf(project);
  expect(lifts).toEqual(SOUND);
  expect(presses?.problems[0]).toMatchObject({
    kind: 'grasp-in-obstacle',
    place: [expect.closeTo(0.5), expect.closeTo(0.5), expect.any(Number)],
  });
  expect(misses).toMatchObject({ problems: [], notes: [{ kind: 'empty-grasp', frame: 24 }] });
});

test('a sequence that starts from another is checked from there, with its own obstacles', async () => {
  const start = { sequence: 'above' };
  const goesOn = { name: 'on', frames: 10, start, motion: { kind: 'still' } };
  const project = sheetProject({
    ...THROUGH_TABLE,
    sequences: [THROUGH_TABLE.sequences[1], goesOn],
  });
  const file = project.files.add(
    'up.csv',
    Buffer.from('time,x,y,z\n0,0.5,0.5,-0.03\n0.15,0.5,0.5,0'),
  );
  const obstacleMotions = [{ obstacle: 0, motion: { kind: 'file', path: file } }];
  editScene(project, {
    sequences: [
      ...project.resolved().scene.sequences,
      { ...goesOn, name: 'raised', obstacleMotions },
    ],
  });
  const { problems } = await simulate(project, undefined, { threads: 1 });
  expect(problems[0]).toMatchObject({ sequence: 'raised', kind: 'grasp-in-obstacle' });
  expect(healthOf(project).slice(0, 2)).toEqual([SOUND, SOUND]);
  new Database(project.path).exec('DELETE FROM health').close();
  expect((await checkHealth(project, undefined)).problems).toEqual(problems);
});
