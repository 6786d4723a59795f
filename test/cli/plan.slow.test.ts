import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { positionOf } from '../../core/linalg/vector3.ts';
import { Project } from '../../core/project/project.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { makeFolder, readNpy, removeFolder } from '../project/fixtures.ts';
import { commandIn } from './selvage.ts';

const folder = makeFolder();
const { start, json, failure } = commandIn(folder);
const write = (name: string, value: unknown) =>
  writeFileSync(path.join(folder, name), JSON.stringify(value));
const inProject = <Result>(work: (project: Project) => Result) =>
  Project.use(path.join(folder, 'p.selvage'), work);
const HEM = [30, 35];
const PLAN = 'plan p.selvage --model m --threads 1 --goal goal.json --name';

beforeAll(async () => {
  write('scene.json', {
    mesh: { kind: 'sheet', resolution: 6, size: 0.5 },
    material: { model: 'mass-spring', density: 0.2, stretch: 500, bend: 0.2, damping: 2 },
    start: 'settled',
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [5] },
    ],
    sequences: [1, 2, 3, 4, 5, 6].map((seed) => ({
      name: `shake-${seed}`,
      role: seed < 6 ? 'train' : 'test',
      frames: 200,
      motion: { kind: 'random', seed, amplitude: 0.25, squeeze: 0.1 },
    })),
  });
  await json('new p.selvage --scene scene.json');
  await json('simulate p.selvage --threads 1');
  const settings = ['latent=16', 'hidden=32', 'steps.dynamics=500', 'data.multiple=2'];
  await json(
    'train p.selvage --name m --preset auto --threads 1',
    ...settings.flatMap((one) => ['--set', one]),
  );
});
afterAll(() => removeFolder(folder));

const framesOf = async (sequence: string) => {
  await json('export p.selvage --out frames.npy --sequence', sequence);
  const { values } = readNpy(readFileSync(path.join(folder, 'frames.npy')));
  return (frame: number, vertex: number) => positionOf(values, 36 * frame + vertex);
};
const topSpeed = (sequence: string) =>
  inProject((project) => {
    const { track } = project.resolved().sequence(sequence);
    const speeds = Array.from({ length: track.frameCount - 1 }, (_, frame) =>
      [0, 7].map((first) => {
        const [from, to] = [frame, frame + 1].map((at) => posesAt(track, at).subarray(first));
        return 60 * Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
      }),
    );
    return Math.max(...speeds.flat());
  });

test('a plan takes the hem where an unseen motion took it, and a robot can replay its poses', async () => {
  const unseen = await framesOf('shake-6');
  const targets = HEM.flatMap((vertex) =>
    [1.5, 2.5].map((time) => ({ vertex, time, position: unseen(60 * time, vertex) })),
  );
  const distanceIn = (frames: typeof unseen) =>
    (1000 / 2) *
    Math.hypot(
      ...targets.flatMap(({ vertex, time, position }) =>
        frames(60 * time, vertex).map((part, axis) => part - position[axis]),
      ),
    );
  write('goal.json', { targets, speedLimit: 0.6 });
  const report = await json(PLAN, 'reach');
  expect(report).toMatchObject({ isReached: true, isReachable: true });
  expect(report.simulated).toBeCloseTo(distanceIn(await framesOf('reach')), 2);
  expect(report.simulated).toBeLessThan(distanceIn((_, vertex) => unseen(0, vertex)) / 4);
  await json('rollout p.selvage --model m --sequence reach --out learned.npy');
  const { values } = readNpy(readFileSync(path.join(folder, 'learned.npy')));
  const learned = distanceIn((frame, vertex) => positionOf(values, 36 * frame + vertex));
  expect(report.predicted).toBeCloseTo(learned, 2);
  expect(await topSpeed('reach')).toBeCloseTo(report.topSpeed, 2);
  expect((await json('status p.selvage')).runs[0].outOfDate).toBe(false);

  await json('export p.selvage --sequence reach --out poses.csv');
  await inProject((project) => {
    const { scene } = project.resolved();
    const planned = project.resolved().sequence('reach');
    expect(planned.motion.kind).toBe('keyframes');
    const table = project.files.add('poses.csv', readFileSync(path.join(folder, 'poses.csv')));
    const columns = Object.fromEntries(
      ['left', 'right'].map((name) => [
        name,
        { quaternion: [...'xyzw'].map((part) => `${name}_q${part}`), closed: `${name}_closed` },
      ]),
    );
    const motion = { kind: 'file', path: table, columns };
    const replay = { name: 'replay', role: 'test', frames: planned.frames, motion };
    project.replaceScene({ ...scene, sequences: [...scene.sequences, replay] });
    const { poses } = project.resolved().sequence('replay').track;
    poses.forEach((part, at) => expect(part).toBeCloseTo(planned.track.poses[at], 7));
  });
});

test.each([
  ['too soon', [0.25, 0.3, -0.5], 0.5, /unreachable.*limit of 0\.1 m\/s/],
  ['torn', [-2, 0, -0.5], 3, /unreachable/],
])(
  'a goal that is %s is called unreachable, and the limit holds',
  async (name, position, time, why) => {
    const targets = [
      { vertex: 30, time, position },
      { vertex: 35, time, position: [0.5, position[1], -0.5] },
    ];
    write('goal.json', { targets, speedLimit: 0.1 });
    const { code, stdout, stderr } = await start(PLAN, name, '--json').ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ isReachable: false, isReached: false });
    expect(stderr).toMatch(why);
    expect(stderr).not.toMatch(/outside what the model.*(speed|arrangement|acceleration)/);
    expect(await topSpeed(name)).toBeLessThanOrEqual(0.1);
  },
);

test('only the named grasps move, from the start that is given', async () => {
  const source = await framesOf('shake-6');
  const [end, [x, y, z]] = [source(199, 35), source(199, 5)];
  // The corner hangs half a metre under its grasp.
  const targets = [{ vertex: 35, time: 3, position: [x, y + 0.05, z - 0.5] }];
  write('goal.json', { targets, grasps: ['right'], start: { sequence: 'shake-6' } });
  expect(await json(PLAN, 'onward')).toMatchObject({ isReached: true, doubts: [] });
  const frames = await framesOf('onward');
  expect(frames(0, 35)).toEqual(end);
  expect(frames(60, 0)).toEqual(frames(0, 0));
  expect(frames(60, 5)).not.toEqual(frames(0, 5));
});

test('a bad goal is refused, and adds nothing', async () => {
  const before = await inProject((project) => project.scene());
  const target = { vertex: 30, time: 1, position: [0, 0, -0.5] };
  for (const [goal, message] of [
    [{ targets: [] }, /goal\.json: targets/],
    [{ targets: [{ ...target, time: 31 }] }, /targets\[0\]\.time/],
    [{ targets: [{ ...target, vertex: 36 }] }, /Vertex 36 is out of range/],
    [{ targets: [target], speed: 1 }, /speed/],
    [{ targets: [target], grasps: ['hand'] }, /no grasp "hand"/],
    [{ targets: [target], start: { sequence: 'none' } }, /none/],
    [{ targets: [target], grips: [{ grasp: 'left', time: 0.5, closed: false }] }, /grasp open/],
  ] as const) {
    write('goal.json', goal);
    expect(await failure(PLAN, 'new')).toMatch(message);
  }
  write('goal.json', { targets: [target] });
  expect(await failure(PLAN, 'shake-1')).toMatch(/a sequence "shake-1" already/);
  expect(await inProject((project) => project.scene())).toEqual(before);
});
