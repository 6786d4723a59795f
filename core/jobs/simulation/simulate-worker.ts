// A worker thread that simulates one sequence after another. Its parent does the storing.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import { HealthMonitor } from '../../health/monitor.ts';
import type { Finding } from '../../health/problem.ts';
import { ClothSimulator } from '../../physics/simulator.ts';
import type { FrameChunk } from '../../project/frame-store.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { type GraspTrack, posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import type { Start } from '../../scene/starts/start.ts';
import { SecondThread } from './second-thread.ts';

export interface WorkerSetup {
  readonly cloth: Cloth;
  /** Shared memory, since a busy worker reads no messages. It stops once element 0 is set. */
  readonly stop: Int32Array;
  /** Shared too. While element 0 is set, this worker may use a second thread. */
  readonly spare: Int32Array;
}

export interface SimulationTask {
  readonly track: GraspTrack;
  /** Where they are not the cloth's own. */
  readonly obstacles?: Cloth['obstacles'];
  readonly firstFrame: number;
  /** For frame 0. Absent for the rest shape. */
  readonly start?: Start;
  /** Its frames alone would not do to go on from. */
  readonly savesState?: boolean;
  /** The two frames before it, or what `ClothSimulator.save` gave there. Absent for frame 0. */
  readonly from?: { readonly twoBack: Float64Array; readonly oneBack: Float64Array } | Float64Array;
}

export type WorkerReply =
  | {
      readonly type: 'chunk';
      readonly chunk: FrameChunk;
      readonly solveMs: number;
      /** Where the frames alone would not do to go on from. */
      readonly state?: Float64Array;
      /** With the last chunk of a sequence that was made in one go. */
      readonly findings?: readonly Finding[];
    }
  | { readonly type: 'end'; readonly failure?: string };

// Small enough to scrub through, and frequent enough to watch and to lose little in a crash.
const CHUNK_BYTES = 2 * 2 ** 20;
const CHUNK_MS = 400;

const { cloth, stop, spare } = workerData as WorkerSetup;
const secondThread = new SecondThread();
let usualSimulator: ClothSimulator | undefined;
const frameSize = cloth.mesh.positions.length;
const capacity = Math.ceil(CHUNK_BYTES / cloth.mesh.positions.byteLength);
const positions = new Float64Array(capacity * frameSize);

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message);
}

function simulate(task: SimulationTask): void {
  const { track, obstacles, firstFrame, from, start, savesState } = task;
  const simulator = obstacles
    ? new ClothSimulator({ ...cloth, obstacles })
    : (usualSimulator ??= new ClothSimulator(cloth));
  let frame = firstFrame;
  let residuals: number[] = [];
  let solveMs = 0;
  let failure: string | undefined;
  const monitor =
    firstFrame === 0
      ? new HealthMonitor({
          cloth: obstacles ? { ...cloth, obstacles } : cloth,
          track,
          start: start?.poses && start,
          obeysMaterial: true,
        })
      : undefined;
  const flush = (): void => {
    if (residuals.length === 0) return;
    const chunk = {
      firstFrame: frame - residuals.length,
      positions: positions.slice(0, residuals.length * frameSize),
      residuals: Float64Array.from(residuals),
    };
    monitor?.see(chunk.positions, chunk.residuals);
    const findings = frame === track.frameCount ? monitor?.findings() : undefined;
    const goesOn = savesState && frame < track.frameCount && !failure;
    reply({
      type: 'chunk',
      chunk,
      solveMs,
      findings,
      state: goesOn ? simulator.save() : undefined,
    });
    residuals = [];
    solveMs = 0;
  };

  if (from instanceof Float64Array) simulator.restore(from);
  else if (from) simulator.restart(from.twoBack, from.oneBack, { track, frame: firstFrame - 1 });
  else simulator.reset(start);
  try {
    while (frame < track.frameCount && Atomics.load(stop, 0) === 0) {
      secondThread.attend(simulator, Atomics.load(spare, 0) === 1);
      const startedAt = performance.now();
      // Frame 0 is the start, and is not solved for.
      const residual =
        frame === 0 ? 0 : simulator.step(posesAt(track, frame), closedAt(track, frame)).residual;
      solveMs += performance.now() - startedAt;
      positions.set(simulator.positions, residuals.length * frameSize);
      residuals.push(residual);
      frame++;
      if (residuals.length === capacity || solveMs >= CHUNK_MS) flush();
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    failure = `frame ${frame}: ${error.message}`;
  }
  secondThread.leave();
  flush();
  reply({ type: 'end', failure });
}

parentPort?.on('message', simulate);
