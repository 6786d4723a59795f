// The robot tasks as examples: one episode under each policy, and the sequences to train a model on.
import { byAxis } from '../linalg/vector3.ts';
import type { SequenceSpec } from '../scene/schema.ts';
import type { Example } from './example.ts';
import { ROBOT_RECORDING } from './robot-recording.ts';
import {
  FULL_SIZE,
  handWaypoints,
  LEAD_IN,
  ROBOT_FRAME_RATE,
  ROBOT_TASKS,
  type RobotMotion,
  robotScene,
  robotSequence,
  type RobotTask,
  trainingSequences,
  type Waypoint,
} from './robot-scene.ts';

function recordedWaypoints(task: RobotTask): Waypoint[] {
  const { framesApart, unit, grippers } = ROBOT_RECORDING;
  return Array.from({ length: grippers[task].length / 6 }, (_, key) => ({
    time: ((key + 1) * framesApart) / ROBOT_FRAME_RATE,
    offsets: [0, 3].map((first) => byAxis((axis) => unit * grippers[task][6 * key + first + axis])),
  }));
}

function episodes(task: RobotTask): SequenceSpec[] {
  const seconds = FULL_SIZE.episodeSeconds;
  const hands = handWaypoints(ROBOT_RECORDING.seed, seconds);
  const episode = (
    name: string,
    robot: Pick<RobotMotion, 'grippers' | 'easing'>,
  ): SequenceSpec => ({
    ...robotSequence(task, { name, role: 'test' }, { seconds, hands, ...robot }),
    keepShapeFrom: LEAD_IN * ROBOT_FRAME_RATE,
  });
  return [
    episode('controller-recorded', { grippers: recordedWaypoints(task), easing: 'linear' }),
    episode('copy-the-hands', { grippers: hands }),
    episode('hold-still', { grippers: [] }),
  ];
}

export const ROBOT_EXAMPLES: readonly Example[] = ROBOT_TASKS.map((task) => ({
  name: `robot-${task}`,
  title: `Robot keeps it ${task}`,
  summary: `A person moves two corners, and a controller's recorded moves keep the sheet ${task}.`,
  get scene() {
    return robotScene(FULL_SIZE.resolution, [
      ...episodes(task),
      ...trainingSequences(task, FULL_SIZE.sequences, FULL_SIZE.sequenceSeconds),
    ]);
  },
}));
