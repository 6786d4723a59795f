import { copyFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { mergeShards } from '../../core/jobs/cluster/merge.ts';
import { assignShards, simulateShard } from '../../core/jobs/cluster/shards.ts';
import { shardName, writeShard } from '../../core/jobs/cluster/slurm/shard-folder.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { Settling, settle, settledIn } from '../../core/physics/settling.ts';
import { projectState } from '../../core/project/project-state.ts';
import type { Project } from '../../core/project/project.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { parseScene } from '../../core/scene/schema.ts';
import {
  editScene,
  FRAME_SIZE,
  openProject,
  sheetProject,
  storedFrames,
} from '../project/fixtures.ts';
import { frameBytes } from './stored-frames.ts';

const still = (name: string, more = {}) => ({
  name,
  frames: 30,
  motion: { kind: 'still' },
  ...more,
});
const moved = (name: string, offset: number[], more = {}) => ({
  name,
  frames: 30,
  motion: {
    kind: 'keyframes',
    keys: ['left', 'right'].map((grasp) => ({ grasp, time: 0.4, offset })),
  },
  ...more,
});
const frameOf = (project: Project, name: string, frame: number) =>
  storedFrames(project, name).subarray(frame * FRAME_SIZE, (frame + 1) * FRAME_SIZE);
const furthest = (a: Float64Array, b: Float64Array) =>
  Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const statuses = (project: Project) => projectState(project).sequences.map(({ status }) => status);
const warningKinds = (project: Project) => projectState(project).warnings.map(({ kind }) => kind);

describe('a settled start', () => {
  test.each([
    ['euler', {}],
    ['accurate', { integrator: 'accurate', material: { fabric: 'denim' } }],
  ])('hangs still under %s, alike in every sequence', async (_, changes) => {
    const sequences = [still('a'), moved('b', [0, 0.2, 0])];
    const project = sheetProject({ start: 'settled', sequences, ...changes });
    const stages = new Set<string>();
    await simulate(project, undefined, {
      onEvent: (event) => event.type === 'progress' && stages.add(event.progress.stage),
    });
    const start = frameOf(project, 'a', 0);
    expect([...stages]).toEqual(['settling', 'simulating']);
    expect(start[3 * 22 + 2]).toBeLessThan(-0.95);
    expect([...start.subarray(12, 15)]).toEqual([1, 0, 0]);
    expect(furthest(start, frameOf(project, 'a', 29))).toBeLessThan(1e-3);
    expect(frameOf(project, 'b', 0)).toEqual(start);
    expect(warningKinds(project)).toEqual([]);
    prune(project);
    expect(projectState(project).sequences[0].awaitsStart).toBeUndefined();
  });

  test('"rest" outdates nothing, and "settled" does', async () => {
    const project = sheetProject({ sequences: [still('a')] });
    await simulate(project, undefined);
    editScene(project, { start: 'rest' });
    expect(statuses(project)).toEqual(['done']);
    editScene(project, { start: 'settled' });
    expect(statuses(project)).toEqual(['out-of-date']);
  });

  test('a search that is stopped, in either stage, resumes to the same shape', async () => {
    const project = sheetProject({ start: 'settled', integrator: 'accurate' }, 3);
    const { cloth, settledKey } = project.resolved();
    let settling = new Settling(cloth);
    let unfinished = settling.save();
    for (let step = 1; !settling.result; step++) {
      unfinished = settling.save();
      if (step % 11 === 0) settling = new Settling(cloth, unfinished);
      settling.advance();
    }
    expect(settledIn(unfinished)).toBeUndefined();
    expect(settling.result).toEqual(settle(cloth));

    project.checkpoints.write(settledKey?.inputHash ?? '', unfinished);
    const steps: number[] = [];
    await simulate(project, ['small'], {
      onEvent: (event) =>
        event.type === 'progress' &&
        event.progress.stage === 'settling' &&
        steps.push(event.progress.done),
    });
    expect(steps).toEqual([0, 1]);
    expect(frameOf(project, 'small', 0)).toEqual(settling.result.shape);
  });

  test.each([
    ['nothing', []],
    ['a sphere beside it', [{ kind: 'sphere', center: [3, 0, -1], radius: 0.2 }]],
  ])('with %s to lie on, it warns and starts from the rest shape', async (_, obstacles) => {
    const project = sheetProject({
      start: 'settled',
      grasps: [],
      obstacles,
      sequences: [still('a')],
    });
    await simulate(project, undefined);
    expect(warningKinds(project)).toContain('falls-away');
    expect(frameOf(project, 'a', 0)).toEqual(project.resolved().cloth.mesh.positions);
  });

  test('cloth that slides for ever is said never to settle', async () => {
    const slope = { kind: 'box', center: [0, 0, -0.3], size: [99, 99, 0.1], rotation: [5, 0, 0] };
    const obstacles = [{ ...slope, friction: 0 }];
    const project = sheetProject({
      start: 'settled',
      grasps: [],
      obstacles,
      sequences: [still('a')],
    });
    await simulate(project, undefined);
    expect(warningKinds(project)).toContain('never-settles');
  });

  test('markers are judged against the settled cloth, and relative ones begin on it', async () => {
    const project = sheetProject({ start: 'settled', sequences: [still('a')] });
    const table = (y: number, z: number) =>
      Buffer.from(`time,v22_x,v22_y,v22_z\n0,0.5,${y},${z}\n0.2,0.5,${y},${z}\n`);
    const observed = (name: string, bytes: Buffer, relative = false) =>
      still(name, { observations: { path: project.files.add(`${name}.csv`, bytes), relative } });
    const sequences = [
      observed('hanging', table(0, -1)),
      observed('flat', table(1, 0)),
      observed('relative', table(7, 7), true),
    ];
    editScene(project, { sequences });
    expect(warningKinds(project)).toEqual([]);
    await simulate(project, undefined);
    expect(projectState(project).warnings).toMatchObject([
      { kind: 'far-markers', sequence: 'flat' },
    ]);
    const { points } = project.resolved().observationsOf('relative');
    expect(furthest(points.subarray(0, 3), frameOf(project, 'flat', 0).subarray(66))).toBeLessThan(
      1e-9,
    );
  });
});

describe('a start from a frame', () => {
  const family = [
    moved('third', [0.1, 0, 0], { start: { sequence: 'second' } }),
    moved('second', [0, 0, 0.1], { start: { sequence: 'first', frame: 27 } }),
    moved('first', [0, 0.2, 0], { grips: [{ grasp: 'right', time: 0.3, closed: false }] }),
    moved('alone', [0, -0.1, 0]),
  ];

  test('takes the cloth, the grasps and their grip from there', async () => {
    const project = sheetProject({ sequences: family });
    await simulate(project, ['third'], { threads: 2 });
    expect(statuses(project)).toEqual(['done', 'done', 'done', 'empty']);
    expect(frameOf(project, 'second', 0)).toEqual(frameOf(project, 'first', 27));
    expect(frameOf(project, 'third', 0)).toEqual(frameOf(project, 'second', 29));
    const held = frameOf(project, 'third', 29).subarray(0, 3);
    expect(furthest(held, Float64Array.of(0.1, 0.2, 0.1))).toBeLessThan(1e-12);
    expect(Array.from(closedAt(project.resolved().sequence('third').track, 29) ?? [])).toEqual([
      1, 0,
    ]);
  });

  test('editing a sequence outdates all that start from it, and renaming does not', async () => {
    const project = sheetProject({ sequences: family });
    await simulate(project, undefined);
    const renamed = JSON.parse(JSON.stringify(family).replaceAll('"first"', '"other"'));
    editScene(project, { sequences: renamed });
    expect(statuses(project)).toEqual(['done', 'done', 'done', 'done']);
    editScene(project, { sequences: family.with(2, { ...family[2], frames: 31 }) });
    expect(statuses(project)).toEqual(['out-of-date', 'out-of-date', 'out-of-date', 'done']);
  });

  test.each([
    [[still('a', { start: { sequence: 'a' } })], /circle: "a" from "a"/],
    [
      [still('a', { start: { sequence: 'b' } }), still('b', { start: { sequence: 'a' } })],
      /circle: "a" from "b" from "a"/,
    ],
    [[still('a', { start: { sequence: 'z' } })], /"z", but there would be no such sequence/],
    [[still('a'), still('b', { start: { sequence: 'a', frame: 30 } })], /frames are 0 to 29/],
    [[still('a'), still('b', { start: { sequence: 'a', frame: -1 } })], /start\.frame/],
    [[still('a', { start: 'settled' })], /start: must be an object/],
  ])('refuses %j', (sequences, message) => {
    const scene = {
      mesh: { kind: 'sheet', resolution: 3 },
      material: { fabric: 'silk' },
      sequences,
    };
    expect(() => parseScene(scene)).toThrow(message);
  });

  test('warns where an obstacle would jump', () => {
    const keys = [{ time: 0.4, offset: [0, 0, 0.2] }];
    const obstacles = [{ kind: 'sphere', center: [0, 0, -3], radius: 0.1, keys }];
    const { warnings } = projectState(sheetProject({ sequences: family, obstacles }));
    expect(warnings.map(({ kind, sequence }) => `${kind} ${sequence}`)).toEqual([
      'obstacle-jumps third',
      'obstacle-jumps second',
    ]);
  });

  test('shards keep a family together, and merge to the frames of one run', async () => {
    const [whole, merged] = [0, 1].map(() => sheetProject({ start: 'settled', sequences: family }));
    const files = [1, 2].map((index) => path.join(path.dirname(merged.path), `${index}.selvage`));
    for (const file of files) copyFileSync(merged.path, file);
    await simulate(whole, undefined);
    const made = [];
    for (const [at, file] of files.entries())
      made.push(
        (await simulateShard(openProject(file), undefined, { index: at + 1, count: 2 })).frames,
      );
    expect(made).toEqual([90, 30]);
    await mergeShards(merged, files);
    expect(frameBytes(merged.path)).toEqual(frameBytes(whole.path));
    expect(projectState(merged).sequences.some(({ awaitsStart }) => awaitsStart)).toBe(false);
  });

  test('a Slurm shard carries the finished sequences that its own start from', async () => {
    const project = sheetProject({ sequences: family });
    await simulate(project, ['first']);
    const folder = `${project.path}.slurm`;
    mkdirSync(folder);
    const sequences = assignShards(project.resolved().sequences.slice(0, 2), 1);
    await writeShard(project, folder, { index: 1, count: 1, coversScene: false, sequences });
    const file = path.join(folder, shardName(1));
    expect((await simulate(openProject(file), undefined)).frames).toBe(60);
    await mergeShards(project, [file]);
    expect(statuses(project)).toEqual(['done', 'done', 'done', 'empty']);
  });
});
