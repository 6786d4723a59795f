import { playPolicy, predictEpisode, predictionError, scoreEpisode } from '../control/episode.ts';
import { planOnModel } from '../control/planner.ts';
import { copyHands, followRigidly, holdStill, type Policy, readPair } from '../control/policy.ts';
import type { Task } from '../control/task.ts';
import { HANDS } from '../examples/robot-scene.ts';
import { toFourDecimals } from '../linalg/rounding.ts';
import type { LearnedCloth } from '../runtime/index.ts';
import type { RobotEpisode, RobotPicture, RobotPolicy } from './robot-results.ts';
import { timed } from './timing.ts';

export interface EpisodeRequest {
  readonly policy: RobotPolicy;
  readonly seed: number;
  readonly seconds: number;
  /** How many to take, at even steps. */
  readonly pictures: number;
}

export interface MeasuredEpisode {
  readonly episode: RobotEpisode;
  readonly pictures: RobotPicture[];
}

const POLICIES: Record<RobotPolicy, (task: Task, model: LearnedCloth) => Policy> = {
  controller: planOnModel,
  rigid: ({ stance }) => followRigidly(stance),
  copy: () => copyHands,
  still: () => holdStill,
};

/** To a tenth of a millimetre, which keeps the files small. */
export function roundedMetres(values: ArrayLike<number>): number[] {
  return Array.from(values, toFourDecimals);
}

/** Plays one policy against one person, and then the same motion on the model and in the reference. */
export async function measureEpisode(
  task: Task,
  model: LearnedCloth,
  { policy, seed, seconds, pictures }: EpisodeRequest,
  signal?: AbortSignal,
): Promise<MeasuredEpisode> {
  const hands = task.hands(seed, seconds);
  const player = POLICIES[policy](task, model);
  // Both settle before the clock starts.
  task.settleModel(model);
  task.settledReference();
  const [motion, planning] = await timed(() => playPolicy(task, player, hands), signal);
  const [predicted, learned] = await timed(() => predictEpisode(model, motion), signal);
  const [scored, reference] = await timed(() => scoreEpisode(task, motion), signal);
  return {
    episode: {
      seed,
      score: scored.score,
      errors: scored.errors,
      modelError: predictionError(predicted, scored),
      unconverged: scored.unconverged,
      cpuSeconds: { planning, learned, reference },
      grippers: motion.map((poses) => roundedMetres(readPair(task.stance, poses, HANDS.length))),
    },
    pictures: Array.from({ length: pictures }, (_, at) => {
      const frame = Math.round(((at + 1) * motion.length) / pictures);
      return {
        time: frame / model.frameRate,
        reference: roundedMetres(scored.frames[frame - 1]),
        learned: roundedMetres(predicted[frame - 1]),
      };
    }),
  };
}
