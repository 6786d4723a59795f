// Runs the reference simulator off the page's thread. The cloth comes first, then motions.
import { InputError } from '../../../core/errors/input-error.ts';
import { ClothSimulator } from '../../../core/physics/simulator.ts';
import type { Cloth } from '../../../core/scene/cloth.ts';
import { type GraspTrack, posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../core/scene/grasps/grips.ts';

export interface SimulatorTask {
  readonly id: number;
  readonly track: GraspTrack;
}

export interface SimulatorReply {
  readonly id: number;
  /** The frame of the first of `shapes`. */
  readonly first: number;
  readonly shapes: readonly Float32Array[];
  readonly solveMs: number;
  readonly hasDiverged: boolean;
}

/** Between replies, and so between looks for a newer task. */
const BATCH_MS = 60;

let simulator: ClothSimulator;
let newest: number | undefined;

async function simulate({ id, track }: SimulatorTask): Promise<void> {
  const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));
  newest = id;
  await pause();
  if (newest === id) simulator.reset();
  let hasDiverged = false;
  for (let first = 0; first < track.frameCount && newest === id && !hasDiverged; await pause()) {
    const [start, shapes] = [performance.now(), [] as Float32Array[]];
    try {
      while (first + shapes.length < track.frameCount && performance.now() - start < BATCH_MS) {
        const frame = first + shapes.length;
        if (frame > 0) simulator.step(posesAt(track, frame), closedAt(track, frame));
        shapes.push(new Float32Array(simulator.positions));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      hasDiverged = true;
    }
    const solveMs = performance.now() - start;
    const reply: SimulatorReply = { id, first, shapes, solveMs, hasDiverged };
    postMessage(reply, { transfer: shapes.map(({ buffer }) => buffer) });
    first += shapes.length;
  }
}

addEventListener('message', ({ data }: MessageEvent<Cloth | SimulatorTask>) => {
  if ('track' in data) void simulate(data);
  else simulator = new ClothSimulator(data);
});
