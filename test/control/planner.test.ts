import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { playPolicy, scoreEpisode } from '../../core/control/episode.ts';
import { planOnModel } from '../../core/control/planner.ts';
import { copyHands, holdStill, type Policy } from '../../core/control/policy.ts';
import { Task } from '../../core/control/task.ts';
import { robotScene, trainingSequences } from '../../core/examples/robot-scene.ts';
import { trainRobotModel } from '../../core/reproduce/robot-tasks.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';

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
