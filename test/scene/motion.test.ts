import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { positionOf, subtract } from '../../core/linalg/vector3.ts';
import { HeldVertices, posesAt, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';

const HEADER = 'time,a_x,a_y,a_z,b_x,b_y,b_z\n';
const FILE = { kind: 'file', path: 'm.csv' };

/** At 60 frames a second, with grasps a, b, … on a sheet of 3 × 3 vertices. */
function play(motion: object, { frames = 121, held = [[0], [2]], size = 1, table = '' } = {}) {
  const files = () => Buffer.from(table);
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 3, size },
    material: { fabric: 'cotton' },
    grasps: held.map((vertices, at) => ({ name: 'abcdefghi'[at], vertices })),
    sequences: [{ name: 's', frames, motion }],
  });
  const cloth = resolveCloth(scene, files);
  const track = sampleMotion(scene.sequences[0], cloth, files);
  const vertices = new HeldVertices(cloth);
  return { cloth, track, at: (frame: number) => [...vertices.targets(posesAt(track, frame))] };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

test('a still motion stays at rest', () => {
  const { cloth, track } = play({ kind: 'still' });
  expect(posesAt(track, 120)).toEqual(restPoses(cloth));
});

test('keys in any order are eased between, and the last one holds', () => {
  const keys = [
    { grasp: 'b', time: 1.5, offset: [0, 0, 2], easing: 'linear' },
    { grasp: 'b', time: 1, offset: [0, 0, 1] },
  ];
  const { at } = play({ kind: 'keyframes', keys });
  expect([15, 60, 75, 120].map((frame) => at(frame)[5])).toEqual(near([5 / 32, 1, 1.5, 2]));
  expect(at(60).slice(0, 5)).toEqual([0, 0, 0, 1, 0]);
});

test("a key's rotation turns the grasp about its centre, through a full turn", () => {
  const keys = [{ grasp: 'a', time: 2, rotation: [0, 0, 360], easing: 'linear' }];
  const { at } = play({ kind: 'keyframes', keys }, { held: [[0, 2]] });
  expect(at(30)).toEqual(near([0.5, -0.5, 0, 0.5, 0.5, 0]));
  expect(at(120)).toEqual(near(at(0)));
});

test.each([
  [[{ grasp: 'z', time: 1 }], 'keys[0].grasp: there is no grasp "z"'],
  [[{ grasp: 'a', time: 0, offset: [1, 0, 0] }], 'keys[0]: "a" is at rest at time 0'],
  [Array(2).fill({ grasp: 'a', time: 1 }), 'keys[1]: "a" already has a key at 1 s'],
])('refuses the keys %j', (keys, message) => {
  expect(() => play({ kind: 'keyframes', keys })).toThrow(`sequence "s": motion.${message}`);
});

test('back-and-forth moves the chosen grasps to either side', () => {
  const { at } = play({ kind: 'back-and-forth', axis: [0, 3, 4], amplitude: 0.5, grasps: ['b'] });
  expect(at(30)).toEqual(near([0, 0, 0, 1, 0.3, 0.4]));
  expect(at(90)).toEqual(near([0, 0, 0, 1, -0.3, -0.4]));
});

test('back-and-forth turns the grasps as one body about their common centre', () => {
  const turn = { kind: 'back-and-forth', mode: 'turn', axis: 'z', amplitude: 90 };
  expect(play(turn).at(30)).toEqual(near([0.5, -0.5, 0, 0.5, 0.5, 0]));
  expect(play(turn, { held: [[0, 2]] }).at(30)).toEqual(near(play(turn).at(30)));
});

test('a random motion starts gently, is smooth, and never pulls the grasps apart', () => {
  const vertices = fc.uniqueArray(fc.nat(8), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.nat(), vertices, (seed, chosen) => {
      const { at } = play({ kind: 'random', seed }, { held: chosen.map((vertex) => [vertex]) });
      const frames = Array.from({ length: 121 }, (_, frame) => at(frame));
      const gap = (points: number[], a: number, b: number) =>
        Math.hypot(...subtract(positionOf(points, a), positionOf(points, b)));
      const pulls = frames.flatMap((points) =>
        chosen.flatMap((_, a) => chosen.map((_, b) => gap(points, a, b) - gap(frames[0], a, b))),
      );
      expect(Math.max(...pulls)).toBeLessThan(1e-12);
      const accelerations = frames.slice(1).flatMap((points, last) => {
        const earlier = frames[Math.max(last - 1, 0)];
        return points.map((part, k) => 60 ** 2 * (part - 2 * frames[last][k] + earlier[k]));
      });
      expect(Math.max(...accelerations.map(Math.abs))).toBeLessThan(9.81);
    }),
  );
});

test('a random motion follows its seed and the size of the cloth', () => {
  const pose = (seed: number, size: number) => play({ kind: 'random', seed }, { size }).at(100);
  expect(pose(1, 3)).toEqual(near(pose(1, 1).map((part) => 3 * part)));
  expect(pose(2, 1)).not.toEqual(pose(1, 1));
});

test('a file is resampled between uneven rows', () => {
  const table = `${HEADER}0,0,0,0,1,0,0\n0.5,0,0,1,1,0,0\n2,0,0,4,1,3,0`;
  expect(play(FILE, { table }).at(60)).toEqual(near([0, 0, 2, 1, 1, 0]));
});

test('a log in millimetres with Y up moves the grasps by its displacements', () => {
  const columns = { time: 't', a: ['x', 'y', 3] };
  const motion = { ...FILE, columns, scale: 0.001, up: 'y', relative: true };
  const table = 't,x,y,z\n10,500,500,500\n12,600,700,800';
  expect(play(motion, { table, held: [[2]] }).at(120)).toEqual(near([1.1, -0.3, 0.2]));
});

test('times rounded down still cover the last frame, and no more', () => {
  const table = `${HEADER}0,0,0,0,1,0,0\n9.9833333,0,0,1,1,0,1`;
  expect(play(FILE, { table, frames: 600 }).at(599)).toEqual([0, 0, 1, 1, 0, 1]);
  expect(() => play(FILE, { table, frames: 601 })).toThrow('m.csv: its 9.983 s cover 600 frames');
});

test('refuses a file that starts away from rest, and columns for no grasp', () => {
  const table = `${HEADER}0,0,0,0,1,0.5,0\n2,0,0,0,1,0,0`;
  expect(() => play(FILE, { table })).toThrow('line 2: "b" starts at (1, 0.5, 0), but rests at');
  const columns = { z: [1, 2, 3] };
  expect(() => play({ ...FILE, columns }, { table })).toThrow('there is no grasp "z"');
});

test("a real robot's log drives two grasps", ({ skip }) => {
  const log = outsideData('motion/baxter_dressing.csv');
  skip(!log, NO_OUTSIDE_DATA);
  const table = readFileSync(log, 'utf8');
  const arm = (side: string) => [...'xyz'].map((axis) => `poselinear_${side}_${axis}`);
  const motion = { ...FILE, relative: true, columns: { a: arm('left'), b: arm('right') } };
  const { at } = play(motion, { table, frames: 601 });
  const rows = table.split('\n').map((row) => row.split(',').map(Number));
  const later = rows.find(([time]) => time >= rows[1][0] + 10) ?? [];
  expect(at(600).slice(0, 3)).toEqual(
    [1, 2, 3].map((column) => expect.closeTo(later[column] - rows[1][column], 2)),
  );
});
