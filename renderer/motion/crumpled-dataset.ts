import { PICK_DURATIONS } from '../../core/scene/motions/picks.ts';
import type { PickKind } from '../../core/scene/motions/specs.ts';
import type { Scene, SequenceSpec } from '../../core/scene/schema.ts';
import { unusedName } from '../project/names.ts';
import { unusedSeeds } from './variations.ts';

/** After the gripper has let go, for the cloth to come to rest. */
const RESTING_SECONDS = 1.5;

export interface CrumpledPlan {
  readonly heaps: number;
  /** Of the heaps. Their picks are tests too, so that no test begins on a heap that is trained on. */
  readonly tests: number;
  /** On each heap. */
  readonly picks: number;
  /** Each pick goes on from the one before, and not from the heap. */
  readonly areChained: boolean;
  readonly firstSeed: number;
}

/** Each heap, followed by its picks. */
export function crumpledDataset(
  { sequences, frameRate }: Scene,
  { heaps, tests, picks, areChained, firstSeed }: CrumpledPlan,
): SequenceSpec[] {
  const seeds = unusedSeeds(sequences, heaps * (1 + picks), firstSeed);
  const made: SequenceSpec[] = [];
  for (let heap = 0; heap < heaps; heap++) {
    const add = (stem: string, kind: PickKind, source?: string): string => {
      const name = unusedName(stem, [...sequences, ...made]);
      made.push({
        name,
        role: heap < heaps - tests ? 'train' : 'test',
        frames: Math.round((PICK_DURATIONS[kind] + RESTING_SECONDS) * frameRate),
        start: source === undefined ? undefined : { sequence: source },
        motion: { kind, seed: seeds[made.length] },
      });
      return name;
    };
    const first = add('heap', 'crumple');
    for (let pick = 0, last = first; pick < picks; pick++)
      last = add(`${first}-pick`, 'random-pick', areChained ? last : first);
  }
  return made;
}
