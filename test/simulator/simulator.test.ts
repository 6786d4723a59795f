import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { type GraspTrack, InputError, Simulator } from '../../core/simulator/index.ts';
import { openProject, storedFrames, temporaryFolder } from '../project/fixtures.ts';

const SHEET = {
  mesh: { kind: 'sheet', resolution: 5, size: 0.4 },
  material: { fabric: 'denim' },
  grasps: [{ name: 'hand', vertices: [0] }],
} as const;
const lift = { kind: 'keyframes', keys: [{ grasp: 'hand', time: 0.2, offset: [0.05, 0, 0.1] }] };
const BUSY = {
  ...SHEET,
  integrator: 'accurate',
  start: 'settled',
  grasps: [{ name: 'hand', vertices: [0], takes: 'nearest' }],
  obstacles: [
    { kind: 'floor', height: -0.02, friction: 0.5 },
    {
      kind: 'sphere',
      center: [0.3, 0.3, -0.1],
      radius: 0.07,
      keys: [{ time: 0.3, offset: [0, 0, 0.04] }],
    },
  ],
  sequences: [
    {
      name: 'drop',
      frames: 20,
      motion: lift,
      grips: [{ grasp: 'hand', time: 0.2, closed: false }],
    },
    {
      name: 'pick',
      frames: 40,
      start: { sequence: 'drop' },
      motion: { kind: 'random-pick', duration: 0.6 },
    },
    {
      name: 'pushed',
      frames: 20,
      motion: lift,
      obstacleMotions: [{ obstacle: 1, motion: { kind: 'file', path: 'ball.csv' } }],
    },
  ],
};

function busyScene() {
  const folder = temporaryFolder();
  writeFileSync(path.join(folder, 'ball.csv'), 'time,x,y,z\n0,0.3,0.3,-0.1\n0.3,0.2,0.3,0\n');
  writeFileSync(path.join(folder, 'scene.json'), JSON.stringify(BUSY));
  return { folder, file: path.join(folder, 'scene.json') };
}

/** From the present frame, which is included. */
function playOn(simulator: Simulator, track: GraspTrack, end = track.frameCount) {
  const frames = [...simulator.positions];
  for (let frame = simulator.frame + 1; frame < end; frame++)
    frames.push(...simulator.step(posesAt(track, frame), closedAt(track, frame)));
  return Float64Array.from(frames);
}

test('a file, an object and a project all give the frames of `simulate`', async () => {
  const { folder, file } = busyScene();
  const projectFile = path.join(folder, 'busy.selvage');
  createFromSceneFile(projectFile, file);
  const unsimulated = Simulator.fromScene(projectFile);
  unsimulated.startSequence('pick');
  const project = openProject(projectFile);
  await simulate(project, undefined, { threads: 1 });
  for (const simulator of [
    Simulator.fromScene(file),
    Simulator.fromScene(BUSY, { folder }),
    Simulator.fromScene(projectFile),
    unsimulated,
  ]) {
    for (const name of ['pushed', 'pick', 'drop'])
      expect(playOn(simulator, simulator.startSequence(name))).toEqual(storedFrames(project, name));
    const track = simulator.startSequence('drop');
    simulator.startSequence('pushed');
    simulator.reset();
    expect(simulator.positions).toEqual(simulator.startShape);
    expect(playOn(simulator, track)).toEqual(storedFrames(project, 'drop'));
  }
});

test.each(['pick', 'pushed'])('another simulator goes on exactly from any state of %s', (name) => {
  const { file } = busyScene();
  const [first, second] = [Simulator.fromScene(file), Simulator.fromScene(file)];
  const track = first.startSequence(name);
  const whole = playOn(first, track);
  first.startSequence(name);
  for (let frame = 3; frame < track.frameCount; frame += 8) {
    playOn(first, track, frame + 1);
    second.reset();
    second.restore(first.save());
    expect(playOn(second, track)).toEqual(whole.subarray(frame * first.positions.length));
  }
});

test('a project of the first release is read, and left as it was', () => {
  const file = path.join(temporaryFolder(), 'old.selvage');
  copyFileSync(new URL('../fixtures/project-1.selvage', import.meta.url), file);
  const before = readFileSync(file);
  const simulator = Simulator.fromScene(file);
  const track = simulator.startSequence(simulator.sequences[0]);
  expect(playOn(simulator, track, 3).every(Number.isFinite)).toBe(true);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('frames that miss the tolerance are counted, until a reset', () => {
  const simulator = Simulator.fromScene({
    ...SHEET,
    material: { fabric: 'cotton', stretch: 1e8 },
    tolerance: 1e-9,
  });
  simulator.step(simulator.restPoses());
  expect([simulator.converged, simulator.unconverged]).toEqual([false, 1]);
  expect(simulator.residual).toBeGreaterThan(1e-9);
  simulator.reset();
  expect([simulator.converged, simulator.unconverged]).toEqual([true, 0]);
});

describe('bad input', () => {
  const simulator = Simulator.fromScene(SHEET);
  const rest = [...simulator.restPoses()];
  const other = Simulator.fromScene({ ...SHEET, material: { fabric: 'wool' } });

  test.each<[RegExp, () => unknown]>([
    [/7 numbers for each of 1 grasps/, () => simulator.step([0, 0, 0])],
    [/Number 1 of the poses is NaN/, () => simulator.step(rest.with(1, NaN))],
    [/quaternion of "hand"/, () => simulator.step(rest.with(6, 0))],
    [/1 flags/, () => simulator.step(rest, [1, 1])],
    [/diverged/, () => simulator.step(rest.with(0, 1e200))],
    [/shape of 75/, () => simulator.reset({ shape: new Float64Array(3) })],
    [/not saved from this scene/, () => simulator.restore(other.save())],
    [/another cloth/, () => simulator.restore(simulator.save().slice(0, -1))],
    [/damaged/, () => simulator.restore(simulator.save().with(9, NaN))],
    [/no sequence "none"/, () => simulator.startSequence('none')],
    [/none\.json: there is no such file/, () => Simulator.fromScene('none.json')],
    [/none\.selvage: there is no such file/, () => Simulator.fromScene('none.selvage')],
    [/no example "none"/, () => Simulator.fromExample('none')],
  ])('%s is said, and nothing changes', (message, act) => {
    simulator.step(rest);
    const before = simulator.save();
    expect(act).toThrow(InputError);
    expect(act).toThrow(message);
    expect(simulator.save()).toEqual(before);
  });
});
