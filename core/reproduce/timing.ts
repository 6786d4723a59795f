import { setImmediate } from 'node:timers/promises';
import { ClothSimulator } from '../physics/simulator.ts';
import { LearnedCloth } from '../runtime/index.ts';
import { posesAt } from '../scene/grasps/grasp-poses.ts';
import type { Trained } from './study.ts';

export interface SequenceTime {
  readonly frames: number;
  /** Processor seconds on one thread, with every vertex of every frame worked out. */
  readonly learned: number;
  readonly reference: number;
}

/** In processor seconds. The work holds up this thread, so a request to stop is let in first. */
export async function timed<Result>(
  work: () => Result,
  signal?: AbortSignal,
): Promise<[Result, number]> {
  await setImmediate();
  signal?.throwIfAborted();
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

const FRAMES_AT_ONCE = 30;

/** The two take turns on the start of the unseen motion, so that both meet the same machine. */
export async function timeSequence(
  { bytes, cloth, sequences }: Trained,
  mostFrames: number,
  signal?: AbortSignal,
): Promise<SequenceTime> {
  const { track } = sequences[sequences.length - 1];
  const frames = Math.min(mostFrames, track.frameCount - 1);
  const learned = LearnedCloth.load(bytes);
  const players = [learned, new ClothSimulator(cloth)];
  // Compiling the kernels would otherwise outweigh all the learned frames.
  for (let frame = 1; frame <= frames; frame++) learned.step(posesAt(track, frame));
  learned.reset();
  const seconds = [0, 0];
  for (let done = 0; done < frames; done += FRAMES_AT_ONCE) {
    const last = Math.min(done + FRAMES_AT_ONCE, frames);
    for (const [at, player] of players.entries()) {
      const [, taken] = await timed(() => {
        for (let frame = done + 1; frame <= last; frame++) player.step(posesAt(track, frame));
      }, signal);
      seconds[at] += taken;
    }
  }
  return { frames, learned: seconds[0], reference: seconds[1] };
}
