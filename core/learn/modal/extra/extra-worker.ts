// A worker thread that simulates extra motions, on the cloth's own mesh or on a coarser one.
import { parentPort, workerData } from 'node:worker_threads';
import { ClothSimulator } from '../../../physics/simulator.ts';
import type { Cloth } from '../../../scene/cloth.ts';
import { type ExtraMotion, simulateExtra } from './extra-sequence.ts';

export interface ExtraTask extends ExtraMotion {
  /** An index into the cloths that the worker was started with. */
  readonly level: number;
}

const cloths = workerData as readonly Cloth[];
const simulators: ClothSimulator[] = [];

parentPort?.on('message', ({ level, ...motion }: ExtraTask) => {
  const simulator = (simulators[level] ??= new ClothSimulator(cloths[level]));
  const sequence = simulateExtra(simulator, cloths[level].mesh, motion);
  parentPort?.postMessage(sequence, [sequence.frames.buffer as ArrayBuffer]);
});
