import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { playClosedLoop, playPolicy, scoreEpisode } from '../../core/control/episode.ts';
import { planOnModel } from '../../core/control/planner.ts';
import { copyHands, followRigidly, holdStill, type Policy } from '../../core/control/policy.ts';
import { Task } from '../../core/control/task.ts';
import { robotScene, trainingSequences } from '../../core/examples/robot-scene.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { trainRobotModel } from '../../core/reproduce/robot-tasks.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';

const SETTINGS = {
  ...{ latent: 16, modes: 12, hidden: 32, unroll: 8 },
  ...{ 'steps.embedding': 5, 'steps.dynamics': 60, 'steps.joint': 0 },
};
const task = new Task('bent', 7);
const folder = makeFolder();
let model: LearnedCloth;

beforeAll(async () => {
  const scene = robotScene(7, trainingSequences('bent', 5, 8));
  const stem = path.join(folder, 'bent');
  model = LearnedCloth.load(await trainRobotModel(stem, scene, SETTINGS, { threads: 1 }));
});
afterAll(() => removeFolder(folder));

test.each([201, 202])(
  'the controller beats both baselines in the reference, on hands %i',
  (seed) => {
    const score = (policy: Policy) =>
      scoreEpisode(task, playPolicy(task, policy, task.hands(seed, 4))).score;
    const best = Math.min(score(copyHands), score(holdStill));
    expect(score(planOnModel(task, model))).toBeLessThan(0.8 * best);
  },
);

test('what the hands do later changes nothing that the controller did before', () => {
  const hands = task.hands(203, 1);
  const stopping = hands.map((_, frame) => hands[Math.min(frame, 14)]);
  const [one, other] = [hands, stopping].map((seen) =>
    playPolicy(task, planOnModel(task, model), seen).map((poses) => poses.slice(14)),
  );
  expect(other.slice(0, 15)).toEqual(one.slice(0, 15));
  expect(other[15]).not.toEqual(one[15]);
});

test('a model of another sheet is refused', () => {
  expect(() => planOnModel(new Task('bent', 9), model)).toThrow(/not the task's/);
});

test('markers tell the controller of a swing that it did not cause', () => {
  const hands = task.hands(204, 1).map((pair) => pair.map(() => 0));
  const swung = task.markers.flatMap((vertex) =>
    positionOf(task.targetShape(), vertex).map((part, axis) => part + (axis === 1 ? 0.01 : 0)),
  );
  const travel = (markers?: Float64Array) => {
    const policy = planOnModel(task, model);
    const episode = playPolicy(task, (now, grippers) => policy(now, grippers, markers), hands);
    return largestDifference(episode[episode.length - 1], task.stance);
  };
  expect(travel(Float64Array.from(swung))).toBeGreaterThan(2 * travel());
});

test('the closed loop beats the rigid rule on a cloth that the model did not learn', () => {
  const other = new Task('bent', 7, { bend: 5e-4, damping: 0.5 });
  const hands = other.hands(205, 4);
  const [closed, rigid] = [planOnModel(other, model), followRigidly(other.stance)].map(
    (policy) => scoreEpisode(other, playClosedLoop(other, policy, hands)).score,
  );
  expect(closed).toBeLessThan(rigid);
  expect(other.targetShape()).not.toEqual(task.targetShape());
});
