// Runs the reference simulator off the page's thread. The cloth comes first, then motions.
import { InputError } from '../../../core/errors/input-error.ts';
import { Settling } from '../../../core/physics/settling.ts';
import { ClothSimulator } from '../../../core/physics/simulator.ts';
import type { Cloth } from '../../../core/scene/cloth.ts';
import { type GraspTrack, posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../core/scene/grasps/grips.ts';
import type { Start } from '../../../core/scene/starts/start.ts';

export interface SimulatorTask {
  readonly id: number;
  readonly track: GraspTrack;
  /** Without one, a cloth that starts settled is settled here. */
  readonly start?: Start;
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

let cloth: Cloth;
let simulator: ClothSimulator;
let settling: Settling | undefined;
let newest: number | undefined;

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Gives way to a newer task, which goes on from there. */
async function settledStart(id: number): Promise<Start | undefined> {
  for (settling ??= new Settling(cloth); !settling.result && newest === id; await pause()) {
    const end = performance.now() + BATCH_MS;
    while (!settling.result && performance.now() < end) settling.advance();
  }
  return settling.result;
}

async function simulate({ id, track, start: given }: SimulatorTask): Promise<void> {
  newest = id;
  await pause();
  try {
    const start = given ?? (cloth.start && (await settledStart(id)));
    if (newest === id) simulator.reset(start);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    settling = undefined;
    const reply: SimulatorReply = { id, first: 0, shapes: [], solveMs: 0, hasDiverged: true };
    return postMessage(reply);
  }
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
  else simulator = new ClothSimulator((cloth = data));
});
