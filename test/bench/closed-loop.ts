// The robot tasks on a cloth that is not the one that the controller's model learned.
import path from 'node:path';
import { playClosedLoop, playPolicy, scoreEpisode } from '../../core/control/episode.ts';
import { planOnModel } from '../../core/control/planner.ts';
import { followRigidly } from '../../core/control/policy.ts';
import { Task } from '../../core/control/task.ts';
import {
  FULL_SIZE,
  ROBOT_TASKS,
  robotScene,
  trainingSequences,
} from '../../core/examples/robot-scene.ts';
import { SMALL_MODEL, trainRobotModel } from '../../core/reproduce/robot-tasks.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { figure, print, ratio } from './report.ts';
import { RESULTS } from './shake.ts';

const RESOLUTION = 17;
/** Half the bending stiffness, and a quarter of the damping. */
const OTHER_MATERIAL = { bend: 5e-4, damping: 0.5 };
const SEEDS = [1, 2, 3, 4, 5];

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

export async function benchClosedLoop() {
  for (const name of ROBOT_TASKS) {
    const sequences = trainingSequences(name, FULL_SIZE.sequences, FULL_SIZE.sequenceSeconds);
    const stem = path.join(RESULTS, `robot-${name}`);
    const model = LearnedCloth.load(
      await trainRobotModel(stem, robotScene(RESOLUTION, sequences), SMALL_MODEL, {}),
    );
    const task = new Task(name, RESOLUTION, OTHER_MATERIAL);
    const [closed, blind, rigid] = [
      (hands, seed) => playClosedLoop(task, planOnModel(task, model), hands, seed),
      (hands) => playPolicy(task, planOnModel(task, model), hands),
      (hands) => playPolicy(task, followRigidly(task.stance), hands),
    ].map((play) =>
      SEEDS.map(
        (seed) => scoreEpisode(task, play(task.hands(seed, FULL_SIZE.episodeSeconds), seed)).score,
      ),
    );
    const against = (rival: number[]) =>
      `${mean(rival).toFixed(2)} mm, beaten in ${closed.filter((score, at) => score < rival[at]).length} of ${SEEDS.length}`;
    print({
      work: `\`${name}\`, the closed loop on another material`,
      measured: `${figure(mean(closed))} mm`,
      baseline: `blind ${against(blind)}; rigid ${against(rigid)}`,
      ...ratio(mean(closed) / Math.min(mean(blind), mean(rigid)), { most: 1 }),
    });
  }
}
