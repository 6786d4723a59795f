// Plays one learned cloth off the page's thread. Each task gets one reply, in their order.
import '../../no-eval.ts';
import { LearnedCloth } from '../../../core/runtime/index.ts';
import type { GraspTrack } from '../../../core/scene/grasps/grasp-poses.ts';
import type { Start } from '../../../core/scene/starts/start.ts';
import { Rollout } from './rollout.ts';

export interface RolloutMotion {
  readonly track: GraspTrack;
  readonly start?: Start;
}

export interface RolloutTask {
  /** Absent where it is that of the task before. */
  readonly motion?: RolloutMotion;
  readonly frame: number;
  readonly count: number;
}

/** Frames in a row, the latest last. Before the start, frame 0 is repeated. */
export interface RolloutFrames {
  readonly frames: readonly number[];
  readonly shapes: readonly Float32Array[];
}

export type RolloutReply = RolloutFrames | { readonly error: unknown };

let cloth: LearnedCloth;
let rollout: Rollout;

function play({ motion, frame, count }: RolloutTask): RolloutReply {
  try {
    if (motion) rollout = new Rollout(cloth, motion.track, motion.start);
    const last = rollout.towards(frame);
    const frames = Array.from({ length: count }, (_, at) => Math.max(0, last + 1 - count + at));
    return { frames, shapes: frames.map((each) => rollout.positionsAt(each)) };
  } catch (error) {
    return { error };
  }
}

addEventListener('message', ({ data }: MessageEvent<ArrayBuffer | RolloutTask>) => {
  if (data instanceof ArrayBuffer) cloth = LearnedCloth.load(data);
  else postMessage(play(data));
});
