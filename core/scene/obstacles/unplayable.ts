import type { SequenceSpec } from '../schema.ts';

/** Why a model cannot follow one of these sequences, if that is so. A model holds its obstacles' poses. */
export function describeOwnObstacles(sequences: readonly SequenceSpec[]): string | undefined {
  const found = sequences.find(({ obstacleMotions }) => obstacleMotions?.length);
  return (
    found &&
    `The sequence "${found.name}" moves an obstacle in its own way, but a model can learn and play ` +
      'only obstacles that move alike in every sequence. Give the table to the obstacle itself, ' +
      'or export the frames.'
  );
}
