import fc from 'fast-check';
import { expect, test } from 'vitest';
import { playPolicy, scoreEpisode } from '../../core/control/episode.ts';
import { copyHands, followRigidly, holdStill, readPair } from '../../core/control/policy.ts';
import { TargetShape } from '../../core/control/shape-error.ts';
import { Task } from '../../core/control/task.ts';
import { ROBOT_FRAME_RATE, ROBOT_TASKS, SPEED_LIMIT } from '../../core/examples/robot-scene.ts';
import { createSheet } from '../../core/mesh/sheet.ts';

const { positions: SQUARE } = createSheet({ resolution: 2, size: 1 });
const within = (most: number) => fc.double({ min: -most, max: most, noNaN: true });

test('carrying a shape and turning it about the vertical is no error', () => {
  const shape = SQUARE.map((value, at) => value + 0.1 * Math.sin(at));
  fc.assert(
    fc.property(within(Math.PI), fc.tuple(within(9), within(9), within(9)), (yaw, shift) => {
      const moved = shape.map((value, at) => {
        const across = [-shape[at + 1], shape[at - 1]][at % 3];
        const turned = at % 3 === 2 ? value : Math.cos(yaw) * value + Math.sin(yaw) * across;
        return turned + shift[at % 3];
      });
      expect(new TargetShape(shape).error(moved)).toBeLessThan(1e-6);
    }),
  );
});

test('a slope and a stretch are errors, in mm', () => {
  const target = new TargetShape(SQUARE);
  const sloped = SQUARE.map((value, at) => (at % 3 === 2 ? 0.02 * SQUARE[at - 2] : value));
  expect(target.error(sloped)).toBeCloseTo(10, 9);
  expect(target.error(SQUARE.map((value) => 1.1 * value))).toBeCloseTo(50 * Math.SQRT2, 9);
});

test('the speed limit holds back a policy that jumps', () => {
  const task = new Task('bent', 3);
  const episode = playPolicy(task, () => Float64Array.of(3, 0, 4, 0, 0.01, 0), task.hands(1, 1));
  const reached = readPair(task.stance, episode[ROBOT_FRAME_RATE - 1], 2);
  [0.6 * SPEED_LIMIT, 0, 0.8 * SPEED_LIMIT, 0, 0.01, 0].forEach((offset, at) =>
    expect(reached[at]).toBeCloseTo(offset, 9),
  );
});

test('copying follows any hands exactly, with no lag', () => {
  const task = new Task('twisted', 3);
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const hands = task.hands(seed, 4);
      const gaps = playPolicy(task, copyHands, hands).flatMap((poses, frame) =>
        Array.from(readPair(task.stance, poses, 2), (at, axis) => at - hands[frame][axis]),
      );
      expect(Math.hypot(...gaps)).toBeLessThan(1e-9);
      expect(Math.max(...hands.flatMap((pair) => [...pair].map(Math.abs)))).toBeGreaterThan(0.02);
    }),
  );
});

test('the rigid rule carries the grippers round with the hands, and never tilts', () => {
  const rule = followRigidly(new Task('flat', 3).stance);
  const wanted = (...hands: number[]) => rule(Float64Array.from(hands), new Float64Array(6));
  const expectNear = (found: Float64Array, offsets: number[]) =>
    offsets.forEach((offset, at) => expect(found[at]).toBeCloseTo(offset, 9));
  // A quarter turn of the 0.6 m square about the left hand.
  expectNear(wanted(0, 0, 0, -0.6, 0.6, 0), [-0.6, -0.6, 0, -1.2, 0, 0]);
  expectNear(wanted(0.1, 0, 0.04, 0.1, 0, 0), [0.1, 0, 0.02, 0.1, 0, 0.02]);
});

test.each(ROBOT_TASKS)('every %s episode starts from one settled shape', (name) => {
  const task = new Task(name, 7);
  const moving = playPolicy(task, holdStill, task.hands(1, 1));
  const first = scoreEpisode(task, moving);
  expect(first.score).toBeGreaterThan(5);
  expect(scoreEpisode(task, Array(30).fill(task.stance)).score).toBeLessThan(0.2);
  expect(scoreEpisode(task, moving).errors).toEqual(first.errors);
});
