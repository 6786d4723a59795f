import { Random } from '../linalg/random.ts';
import { positionOf } from '../linalg/vector3.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../metrics/rms.ts';
import type { LearnedCloth } from '../runtime/index.ts';
import { moveGrippers, type Pair, PAIR_SIZE, type Policy, writePoses } from './policy.ts';
import { TargetShape } from './shape-error.ts';
import { MARKER_NOISE, type Task } from './task.ts';

/** The poses of all four grasps, in each frame of an episode. */
export type Episode = readonly Float64Array[];

/** Shows a policy the hands one frame at a time, and holds it to the speed limit. */
export function playPolicy(
  task: Task,
  policy: Policy,
  hands: readonly Pair[],
  onFrame?: (poses: Float64Array) => void,
): Episode {
  const grippers = new Float64Array(PAIR_SIZE);
  return hands.map((now) => {
    moveGrippers(grippers, policy(now.slice(), grippers.slice()));
    const poses = writePoses(task.stance, now, grippers, new Float64Array(task.stance.length));
    onFrame?.(poses);
    return poses;
  });
}

/** As `playPolicy`, while the reference follows, and the policy sees its markers with noise from `seed`. */
export function playClosedLoop(
  task: Task,
  policy: Policy,
  hands: readonly Pair[],
  seed: number = 1,
): Episode {
  const simulator = task.settledReference();
  const random = new Random(seed);
  const markers = (): Float64Array =>
    Float64Array.from(
      task.markers.flatMap((vertex) => positionOf(simulator.positions, vertex)),
      (part) => part + MARKER_NOISE * random.normal(),
    );
  const seeing: Policy = (now, grippers) => policy(now, grippers, markers());
  return playPolicy(task, seeing, hands, (poses) => simulator.step(poses));
}

export interface ScoredEpisode {
  /** The root mean square of `errors`. */
  readonly score: number;
  /** The shape error of each frame, in mm. */
  readonly errors: number[];
  /** Each is [vertex, 3]. */
  readonly frames: Float64Array[];
  /** Frames that missed the force tolerance. */
  readonly unconverged: number;
}

/** Plays an episode in the reference simulator, from the settled target shape. */
export function scoreEpisode(task: Task, episode: Episode): ScoredEpisode {
  const simulator = task.settledReference();
  const target = new TargetShape(simulator.positions);
  let unconverged = 0;
  const frames = episode.map((poses) => {
    if (!simulator.step(poses).converged) unconverged++;
    return simulator.positions.slice();
  });
  const errors = frames.map((frame) => target.error(frame));
  const score = Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
  return { score, errors, frames, unconverged };
}

/** The frames that a model expects of an episode. It must be settled: see `Task.settleModel`. */
export function predictEpisode(model: LearnedCloth, episode: Episode): Float32Array[] {
  return episode.map((poses) => model.step(poses).slice());
}

/** M_rms of a model's frames against the reference's, in mm. */
export function predictionError(predicted: Float32Array[], { frames }: ScoredEpisode): number {
  const squares = frames.reduce(
    (sum, frame, at) => sum + sumOfSquaredErrors(predicted[at], frame),
    0,
  );
  return rmsMillimetres(squares, frames.length * frames[0].length);
}
