import { isAimed } from '../../core/scene/motions/picks.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { unusedName } from '../project/names.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import type { NumberLimits } from '../ui/typed-number.ts';

export const SEED_LIMITS: NumberLimits = { min: 0, max: 2 ** 31, integer: true };
const MANOEUVRE_VARIETY = 0.4;

export interface DatasetPlan {
  /** Counting the sequence that they are made from. */
  readonly count: number;
  readonly tests: number;
  readonly amount: number;
  readonly firstSeed: number;
}

/** A repeated motion would teach a model nothing, and would spoil a test. */
export function unusedSeeds(
  sequences: readonly SequenceSpec[],
  count: number,
  first = 1,
): number[] {
  const taken = new Set(
    sequences.flatMap(({ motion, variation }) => [
      'seed' in motion && motion.seed,
      variation?.seed,
    ]),
  );
  const seeds: number[] = [];
  for (let seed = first; seeds.length < count; seed++) if (!taken.has(seed)) seeds.push(seed);
  return seeds;
}

/** Gives this seed to whatever is random in a sequence. */
export function reseeded(sequence: SequenceSpec, seed: number): SequenceSpec {
  const { motion, variation } = sequence;
  if ('seed' in motion) return { ...sequence, motion: { ...motion, seed } };
  return variation ? { ...sequence, variation: { ...variation, seed } } : sequence;
}

/** A manoeuvre varies its own sizes, since a general drift would push its grasps into the table. */
function withVariety(source: SequenceSpec, seed: number, amount: number): SequenceSpec {
  const { motion } = source;
  if ('release' in motion)
    return { ...source, motion: { ...motion, variation: MANOEUVRE_VARIETY * amount } };
  return motion.kind === 'random' || isAimed(motion)
    ? source
    : { ...source, variation: { seed, amount } };
}

/** The sequences that a dataset adds. The one that it is made from stays as it is. */
export function variationsOf(
  sequences: readonly SequenceSpec[],
  source: SequenceSpec,
  { count, tests, amount, firstSeed }: DatasetPlan,
): SequenceSpec[] {
  const stem = source.name.replace(/-\d+$/, '').slice(0, 90);
  const newTests = tests - (source.role === 'test' ? 1 : 0);
  const made: SequenceSpec[] = [];
  for (const seed of unusedSeeds(sequences, count - 1, firstSeed)) {
    const varied = withVariety(source, seed, amount);
    made.push({
      ...reseeded(varied, seed),
      observations: undefined,
      name: unusedName(stem, [...sequences, ...made]),
      role: made.length < count - 1 - newTests ? 'train' : 'test',
    });
  }
  return made;
}

export function addVariations(made: readonly SequenceSpec[]): SceneEdit {
  return {
    label: 'make a dataset',
    apply: (scene) => ({ ...scene, sequences: [...scene.sequences, ...made] }),
  };
}
