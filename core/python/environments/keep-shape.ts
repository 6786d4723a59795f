// The paper's three tasks, as docs/reference/control.md describes them.
import { moveGrippers, type Pair, PAIR_SIZE, writePoses } from '../../control/policy.ts';
import { TargetShape } from '../../control/shape-error.ts';
import { Task } from '../../control/task.ts';
import {
  FULL_SIZE,
  ROBOT_FRAME_RATE,
  robotScene,
  type RobotTask,
  SPEED_LIMIT,
} from '../../examples/robot-scene.ts';
import { along, centroid, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { EnvironmentTask } from './environment.ts';

/** m: how far a gripper may go from its stance along each axis. No hand goes half as far. */
const REACH = 0.25;
const FULL_MOVE = SPEED_LIMIT / ROBOT_FRAME_RATE;

/** Where the grippers would be if they shifted, and turned about the vertical, as one body with the hands. */
function carriedBy(hands: Pair, stance: Float64Array): Pair {
  const [left, right, ...grippers] = [0, 1, 2, 3].map((at) => positionOf(stance, at, POSE_SIZE));
  const moved = [left, right].map((hand, at) => along(hand, positionOf(hands, at)));
  const [across, ahead] = subtract(moved[1], moved[0]);
  const yaw = Math.atan2(ahead, across);
  const [cosine, sine] = [Math.cos(yaw), Math.sin(yaw)];
  return Float64Array.from(
    grippers.flatMap((gripper) => {
      const [x, y, z] = subtract(gripper, centroid([left, right]));
      const turned: Vector3 = [cosine * x - sine * y, sine * x + cosine * y, z];
      return subtract(along(centroid(moved), turned), gripper);
    }),
  );
}

export function keepShapeTask(name: RobotTask, resolution: number): EnvironmentTask {
  const task = new Task(name, resolution);
  const { cloth, leadIn, stance } = task;
  const frames = FULL_SIZE.episodeSeconds * ROBOT_FRAME_RATE;
  return {
    scene: robotScene(resolution),
    cloth,
    leadIn,
    letsGo: false,
    actionSize: PAIR_SIZE,
    frames,
    terminates: false,
    measureName: 'shape_error',
    begin(seed, shape) {
      const target = new TargetShape(shape);
      const hands = task.hands(seed, FULL_SIZE.episodeSeconds);
      const grippers = new Float64Array(PAIR_SIZE);
      return {
        act(action, frame, poses) {
          const wanted = grippers.map((place, at) =>
            Math.min(Math.max(place + FULL_MOVE * action[at], -REACH), REACH),
          );
          moveGrippers(grippers, wanted);
          writePoses(stance, hands[frame], grippers, poses);
        },
        score(now) {
          const metres = target.error(now) / 1000;
          return { reward: -metres, measure: metres };
        },
        observe: (frame) => ({ grippers, hands: hands[Math.min(frame, frames - 1)] }),
        scriptedAction: (frame) =>
          carriedBy(hands[frame], stance).map((place, at) =>
            Math.min(Math.max((place - grippers[at]) / FULL_MOVE, -1), 1),
          ),
      };
    },
  };
}
