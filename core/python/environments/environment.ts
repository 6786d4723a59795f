import { InputError } from '../../errors/input-error.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Rollouts, Stage } from './rollouts.ts';

/** One try at a task. */
export interface Episode {
  /** Takes an action, each part from −1 to 1, and writes the next frame's grasps. */
  act(action: Float64Array, frame: number, poses: Float64Array, closed: Uint8Array): void;
  /** Called once for each frame. `measure` is what the task is judged by. */
  score(shape: Float32Array): { readonly reward: number; readonly measure: number };
  /** What a policy is told beside the cloth, before it acts on this frame. */
  observe(frame: number): Record<string, ArrayLike<number>>;
  /** What the task's scripted solution would do on this frame. */
  scriptedAction(frame: number): ArrayLike<number>;
}

export interface EnvironmentTask extends Stage {
  readonly actionSize: number;
  /** In an episode. */
  readonly frames: number;
  /** Whether the last frame completes the task, and does not merely cut it short. */
  readonly terminates: boolean;
  readonly measureName: string;
  begin(seed: number, shape: Float32Array): Episode;
}

/** Each array has a row for each episode. */
export interface Outcome {
  readonly observation: Record<string, Float32Array>;
  readonly rewards: Float64Array;
  readonly measures: Float64Array;
  readonly reliable: Uint8Array;
  readonly isOver: boolean;
}

/** Episodes of one task, which begin, step and end together. */
export class Environment {
  readonly facts: Pick<EnvironmentTask, 'actionSize' | 'frames' | 'terminates' | 'measureName'> & {
    readonly frameRate: number;
    readonly triangles: Uint32Array;
  };
  private readonly task: EnvironmentTask;
  private readonly rollouts: Rollouts;
  private readonly size: number;
  private episodes: Episode[] = [];
  private frame = 0;

  constructor(task: EnvironmentTask, rollouts: Rollouts, size: number) {
    const { actionSize, frames, terminates, measureName, cloth } = task;
    const { frameRate, mesh } = cloth;
    this.facts = {
      actionSize,
      frames,
      terminates,
      measureName,
      frameRate,
      triangles: mesh.triangles,
    };
    this.task = task;
    this.rollouts = rollouts;
    this.size = size;
  }

  reset(seeds: readonly number[]): Outcome {
    this.rollouts.restart();
    this.frame = 0;
    this.episodes = seeds.map((seed, row) => this.task.begin(seed, this.shapeOf(row)));
    return this.outcome(this.rollouts.positions);
  }

  /** Actions are [episode, actionSize]. */
  step(actions: Float64Array): Outcome {
    const { task, size, rollouts } = this;
    this.checkUnderWay();
    if (!actions.every(Number.isFinite)) throw new InputError('An action must be finite.');
    const grasps = task.cloth.grasps.length;
    const poses = new Float64Array(size * grasps * POSE_SIZE);
    const closed = new Uint8Array(size * grasps).fill(1);
    const limited = actions.map((part) => Math.min(Math.max(part, -1), 1));
    this.episodes.forEach((episode, row) =>
      episode.act(
        limited.subarray(row * task.actionSize, (row + 1) * task.actionSize),
        this.frame,
        poses.subarray(row * grasps * POSE_SIZE, (row + 1) * grasps * POSE_SIZE),
        closed.subarray(row * grasps, (row + 1) * grasps),
      ),
    );
    const before = rollouts.positions.slice();
    rollouts.step(poses, task.letsGo ? closed : undefined);
    this.frame++;
    return this.outcome(before);
  }

  /** [episode, actionSize]. Zeros once the episodes are over. */
  scriptedActions(): Float32Array {
    if (this.frame === this.task.frames) return new Float32Array(this.size * this.task.actionSize);
    this.checkUnderWay();
    return stacked(this.episodes.map((episode) => episode.scriptedAction(this.frame)));
  }

  private checkUnderWay(): void {
    if (this.episodes.length === 0 || this.frame === this.task.frames)
      throw new InputError('No episode is under way. Call reset first.');
  }

  private shapeOf(row: number): Float32Array {
    const { length } = this.task.cloth.mesh.positions;
    return this.rollouts.positions.subarray(row * length, (row + 1) * length);
  }

  private outcome(before: Float32Array): Outcome {
    const { episodes, frame, task, rollouts } = this;
    const { positions } = rollouts;
    const velocities = new Float32Array(positions.length);
    const { frameRate } = task.cloth;
    for (let at = 0; at < positions.length; at++)
      velocities[at] = frameRate * (positions[at] - before[at]);
    const scores = episodes.map((episode, row) => episode.score(this.shapeOf(row)));
    const seen = episodes.map((episode) => episode.observe(frame));
    const own = Object.keys(seen[0]).map((key) => [key, stacked(seen.map((one) => one[key]))]);
    return {
      observation: { positions, velocities, ...Object.fromEntries(own) },
      rewards: Float64Array.from(scores, ({ reward }) => reward),
      measures: Float64Array.from(scores, ({ measure }) => measure),
      reliable: Uint8Array.from(episodes, (_, row) => Number(rollouts.isReliable(row))),
      isOver: frame === task.frames,
    };
  }
}

function stacked(rows: readonly ArrayLike<number>[]): Float32Array {
  const values = new Float32Array(rows.length * rows[0].length);
  rows.forEach((row, at) => values.set(row, at * row.length));
  return values;
}
