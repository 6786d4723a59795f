// A worker thread that simulates observed sequences with one material after another.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import { finerCloth, finerTrack } from '../../fit/finer-cloth.ts';
import { markerErrors, type ObservedMotion, sightingsOf } from '../../fit/marker-errors.ts';
import type { Material } from '../../materials/material.ts';
import { subdivide } from '../../mesh/subdivide.ts';
import { settle } from '../../physics/settling.ts';
import { ClothSimulator } from '../../physics/simulator.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { startedAt } from '../../scene/observations/start.ts';
import { type Start, startOnTrack } from '../../scene/starts/start.ts';

export interface FitSetup {
  readonly cloth: Cloth;
  readonly motions: readonly ObservedMotion[];
}

export interface FitTask {
  readonly material: Material;
  /** An index into `motions`. */
  readonly motion: number;
  /** On a mesh with half the edge. */
  readonly isFine: boolean;
}

const { cloth, motions } = workerData as FitSetup;
const sightings = motions.map((motion) => sightingsOf(motion, cloth.frameRate));
let fine: Cloth | undefined;
let last: { key: string; simulator: ClothSimulator; settled?: Start } | undefined;

/** Undefined where the simulation diverges. */
function errorsOf({ material, motion, isFine }: FitTask): Float64Array | undefined {
  const observed = motions[motion];
  const { obstacles = cloth.obstacles } = observed;
  const key = JSON.stringify([material, isFine, obstacles === cloth.obstacles || motion]);
  const simulated = { ...(isFine ? (fine ??= finerCloth(cloth)) : cloth), material };
  const track = isFine ? finerTrack(observed.track, cloth, simulated) : observed.track;
  if (last?.key !== key) last = { key, simulator: new ClothSimulator({ ...simulated, obstacles }) };
  try {
    let { start } = observed;
    if (start && isFine)
      start = startOnTrack(subdivide({ ...cloth.mesh, positions: start.shape }).positions, track);
    // Each material hangs in its own way.
    if (cloth.start) start ??= last.settled ??= { shape: settle(simulated).shape };
    const seen =
      start && observed.isRelative
        ? sightingsOf(
            { track, observations: startedAt(observed.observations, start.shape) },
            cloth.frameRate,
          )
        : sightings[motion];
    return markerErrors(last.simulator, track, seen, start);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

parentPort?.on('message', (task: FitTask) => parentPort?.postMessage({ errors: errorsOf(task) }));
