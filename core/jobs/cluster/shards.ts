// A project's simulation in parts, each for a copy of the file. A sequence is never cut in two,
// since each of its frames needs the one before.
import type { Project } from '../../project/project.ts';
import type { ResolvedSequence } from '../../project/resolved-scene.ts';
import { type AssignedSequence, writeShardLabel } from '../../project/shard-label.ts';
import type { JobContext } from '../context.ts';
import {
  chosenSequences,
  distinctSequences,
  simulate,
  type SimulationResult,
} from '../simulation/simulate.ts';

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

/** Those that take solving: not recordings, broken motions, or twins of another. */
export function solvedSequences(sequences: readonly ResolvedSequence[]): ResolvedSequence[] {
  return distinctSequences(
    sequences.filter(({ recording, error }) => !recording && error === undefined),
  );
}

type Started = Pick<ResolvedSequence, 'inputHash' | 'startKey'>;

/** The groups that must be simulated in one file: a sequence, and all that wait for it. */
export function familiesOf<Sequence extends Started>(sequences: readonly Sequence[]): Sequence[][] {
  const byHash = new Map(sequences.map((sequence) => [sequence.inputHash, sequence]));
  const rootOf = (sequence: Sequence): Sequence => {
    const source = sequence.startKey && byHash.get(sequence.startKey.inputHash);
    return source ? rootOf(source) : sequence;
  };
  return [...Map.groupBy(sequences, rootOf).values()];
}

/**
 * Longest first, each to the shard with the least so far. Equals keep their order. A sequence goes
 * with the one that it starts from, if that is among them.
 */
export function assignShards<Sequence extends Omit<AssignedSequence, 'shard'> & Started>(
  sequences: readonly Sequence[],
  count: number,
  workOf: (sequence: Sequence) => number = ({ frames }) => frames,
): AssignedSequence[] {
  const loads = new Array<number>(count).fill(0);
  const total = (family: Sequence[]): number => family.reduce((sum, one) => sum + workOf(one), 0);
  return familiesOf(sequences)
    .sort((a, b) => total(b) - total(a))
    .flatMap((family) => {
      const least = loads.indexOf(Math.min(...loads));
      loads[least] += total(family);
      return family.map(({ name, inputHash, frames }) => ({
        name,
        inputHash,
        frames,
        shard: least + 1,
      }));
    });
}

/** The split ignores the frames already stored, so copies agree on it however far each has got. */
export async function simulateShard(
  project: Project,
  names: readonly string[] | undefined,
  shard: Shard,
  context: JobContext = {},
): Promise<SimulationResult> {
  const chosen = new Set(chosenSequences(project, names).map(({ name }) => name));
  const inSceneOrder = project.resolved().sequences.filter(({ name }) => chosen.has(name));
  const sequences = assignShards(solvedSequences(inSceneOrder), shard.count);
  writeShardLabel(project.files, { ...shard, coversScene: names === undefined, sequences });
  const assigned = sequences.filter((one) => one.shard === shard.index).map(({ name }) => name);
  if (assigned.length === 0)
    return { frames: 0, msPerFrame: 0, totalFrames: 0, unconverged: 0, problems: [], notes: [] };
  return simulate(project, assigned, context);
}
