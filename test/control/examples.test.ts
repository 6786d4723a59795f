import { expect, test } from 'vitest';
import { playPolicy, scoreEpisode } from '../../core/control/episode.ts';
import { copyHands, holdStill, readPair } from '../../core/control/policy.ts';
import { Task } from '../../core/control/task.ts';
import { ROBOT_EXAMPLES } from '../../core/examples/robot-examples.ts';
import { ROBOT_RECORDING } from '../../core/examples/robot-recording.ts';
import { FULL_SIZE, ROBOT_TASKS } from '../../core/examples/robot-scene.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { StretchGauge } from '../../core/scene/grasps/overstretch.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';

const CASES = ROBOT_TASKS.map((name, at) => [name, ROBOT_EXAMPLES[at].scene.sequences] as const);

// The motions name only the corners, so they also play on a sheet that is quick to simulate.
test.each(CASES)('the %s example shows three policies against one person', (name, sequences) => {
  const task = new Task(name, 7);
  const hands = task.hands(ROBOT_RECORDING.seed, FULL_SIZE.episodeSeconds);
  const [recorded, copying, still] = sequences.slice(0, 3).map((sequence) => {
    const track = sampleMotion(sequence, task.cloth);
    return hands.map((_, at) => posesAt(track, track.frameCount - hands.length + at));
  });
  const gap = (a: readonly Float64Array[], b: readonly Float64Array[]) =>
    Math.max(...a.flatMap((row, frame) => Array.from(row, (x, at) => Math.abs(x - b[frame][at]))));
  expect(gap(copying, playPolicy(task, copyHands, hands))).toBeLessThan(1e-9);
  expect(gap(still, playPolicy(task, holdStill, hands))).toBeLessThan(1e-9);
  const recordedHands = recorded.map((poses) => readPair(task.stance, poses, 0));
  expect(gap(recordedHands, hands)).toBeLessThan(1e-9);

  const [controlled, ...baselines] = [recorded, copying, still].map(
    (episode) => scoreEpisode(task, episode).score,
  );
  expect(controlled).toBeLessThan(Math.min(...baselines));
});

test.each(CASES)('no motion of the %s example overstretches the cloth', (name, sequences) => {
  const { cloth } = new Task(name, 7);
  const gauge = new StretchGauge(cloth);
  expect(sequences.flatMap((one) => gauge.check(sampleMotion(one, cloth)) ?? [])).toEqual([]);
});
