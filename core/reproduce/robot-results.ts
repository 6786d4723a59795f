// What `runRobotTasks` returns: plain JSON. Errors are in mm, positions in metres, times in seconds.
import type { RobotTask } from '../examples/robot-scene.ts';
import type { TrainingSettings } from '../learn/settings.ts';

export type RobotScale = 'smoke' | 'quick' | 'paper';

export const ROBOT_POLICIES = ['controller', 'rigid', 'copy', 'still'] as const;
export type RobotPolicy = (typeof ROBOT_POLICIES)[number];

/** Over a task's episodes. */
export interface Spread {
  readonly mean: number;
  /** The sample standard deviation, or 0 for a single episode. */
  readonly deviation: number;
  readonly least: number;
  readonly most: number;
}

export interface RobotEpisode {
  /** Of the hands' motion, which is the same for every policy. */
  readonly seed: number;
  /** The shape error in the reference simulator: the root mean square of `errors`. */
  readonly score: number;
  /** The shape error of each frame. Entry `at` is (at + 1) / `frameRate` seconds in. */
  readonly errors: readonly number[];
  /** M_rms of the learned model against the reference, on this episode's motion. */
  readonly modelError: number;
  /** Reference frames that missed the force tolerance. */
  readonly unconverged: number;
  /** Processor time to choose the motion, and to play it once on the model and in the reference. */
  readonly cpuSeconds: {
    readonly planning: number;
    readonly learned: number;
    readonly reference: number;
  };
  /** The grippers' offsets from their stance in each frame, as [gripper, 3]. */
  readonly grippers: readonly (readonly number[])[];
}

/** One moment of an episode, as [vertex, 3]. */
export interface RobotPicture {
  readonly time: number;
  readonly reference: readonly number[];
  readonly learned: readonly number[];
}

export interface RobotPolicyResults {
  readonly score: Spread;
  readonly modelError: Spread;
  readonly episodes: readonly RobotEpisode[];
  /** At even steps through the first episode. */
  readonly pictures: readonly RobotPicture[];
}

export interface RobotTaskResults {
  readonly task: RobotTask;
  /** The settled shape from which every episode starts, and which it should keep: [vertex, 3]. */
  readonly target: readonly number[];
  readonly trainingFrames: number;
  readonly policies: Readonly<Record<RobotPolicy, RobotPolicyResults>>;
}

export interface RobotResults {
  readonly scale: RobotScale;
  readonly vertices: number;
  /** [triangle, 3] */
  readonly triangles: readonly number[];
  /** The vertices that the person holds, and those that the robot does. */
  readonly handVertices: readonly number[];
  readonly gripperVertices: readonly number[];
  readonly frameRate: number;
  readonly episodeSeconds: number;
  /** m/s */
  readonly speedLimit: number;
  readonly training: TrainingSettings;
  readonly tasks: readonly RobotTaskResults[];
}
