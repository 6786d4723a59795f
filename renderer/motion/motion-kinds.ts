import type { MeshReport } from '../../core/mesh/inspect.ts';
import { motionSchema } from '../../core/scene/motions/specs.ts';
import type { Motion } from '../../core/scene/schema.ts';

export const MOTION_TITLES: Record<Motion['kind'], string> = {
  keyframes: 'Keyframes',
  'back-and-forth': 'Back and forth',
  random: 'Random shake',
  file: 'CSV file',
  still: 'Still',
};

/** Metres of movement that swing a cloth of this size without flinging it. */
export function typicalReach({ bounds }: MeshReport): number {
  return Number((Math.max(...bounds.size) / 4).toPrecision(2));
}

/** A motion of a kind that needs no file, with its defaults. */
export function defaultMotion(kind: Motion['kind'], mesh: MeshReport, seed: number): Motion {
  if (kind === 'back-and-forth') {
    return motionSchema.parse({ kind, axis: 'y', amplitude: typicalReach(mesh) });
  }
  return motionSchema.parse(kind === 'random' ? { kind, seed } : { kind });
}

/** A repeated random motion would teach a model nothing, and would spoil a test. */
export function unusedSeed(sequences: readonly { motion: Motion }[]): number {
  const taken = new Set(sequences.map(({ motion }) => motion.kind === 'random' && motion.seed));
  let seed = 1;
  while (taken.has(seed)) seed++;
  return seed;
}
