// A worker thread that simulates observed sequences with one material after another.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../errors/input-error.ts';
import { finerCloth, finerTrack } from '../../fit/finer-cloth.ts';
import { markerErrors, type ObservedMotion, sightingsOf } from '../../fit/marker-errors.ts';
import type { Material } from '../../materials/material.ts';
import { ClothSimulator } from '../../physics/simulator.ts';
import type { Cloth } from '../../scene/cloth.ts';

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
let last: { key: string; simulator: ClothSimulator } | undefined;

/** Undefined where the simulation diverges. */
function errorsOf({ material, motion, isFine }: FitTask): Float64Array | undefined {
  const { track, obstacles = cloth.obstacles } = motions[motion];
  const key = JSON.stringify([material, isFine, obstacles === cloth.obstacles || motion]);
  const simulated = isFine ? (fine ??= finerCloth(cloth)) : cloth;
  if (last?.key !== key)
    last = { key, simulator: new ClothSimulator({ ...simulated, material, obstacles }) };
  try {
    return markerErrors(
      last.simulator,
      isFine ? finerTrack(track, cloth, simulated) : track,
      sightings[motion],
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

parentPort?.on('message', (task: FitTask) => parentPort?.postMessage({ errors: errorsOf(task) }));
