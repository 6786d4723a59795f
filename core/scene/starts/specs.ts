// A sequence's start as a scene file gives it, and the order that starts put sequences in.
import { z } from 'zod';
import { MAX_FRAMES, nameField } from '../fields.ts';

export const startSchema = z.strictObject({
  sequence: nameField,
  /** Its last, unless given. */
  frame: z.number().int().min(0).max(MAX_FRAMES).optional(),
});

export type StartSpec = z.output<typeof startSchema>;

export interface StartedSequence {
  readonly name: string;
  readonly start?: StartSpec;
}

/** Gives the sequence that one starts from, then the one that that starts from, and so on. */
export function sourceFinder<Sequence extends StartedSequence>(
  sequences: readonly Sequence[],
): (sequence: StartedSequence) => Sequence[] {
  const byName = new Map(sequences.map((sequence) => [sequence.name, sequence]));
  const sourceOf = ({ start }: StartedSequence): Sequence | undefined =>
    start && byName.get(start.sequence);
  return (sequence) => {
    const sources = new Set<Sequence>();
    for (let next = sourceOf(sequence); next && !sources.has(next); next = sourceOf(next))
      sources.add(next);
    return [...sources];
  };
}

/** The chosen sequences and all that they start from, each after its source. */
export function withSources<Sequence extends StartedSequence>(
  sequences: readonly Sequence[],
  chosen: readonly Sequence[] = sequences,
): Sequence[] {
  const sourcesOf = sourceFinder(sequences);
  return [...new Set(chosen.flatMap((sequence) => [...sourcesOf(sequence).reverse(), sequence]))];
}

export function refuseBadStarts(
  sequences: readonly (StartedSequence & { frames: number; recording?: object })[],
  context: z.RefinementCtx,
): void {
  const sourcesOf = sourceFinder(sequences);
  for (const [at, sequence] of sequences.entries()) {
    const { name, start, recording } = sequence;
    if (!start) continue;
    const refuse = (message: string): void =>
      context.addIssue({ code: 'custom', path: [at, 'start'], message });
    const sources = sourcesOf(sequence);
    const [source] = sources;
    if (recording) refuse('a recording has its own; leave it out');
    else if (!source) {
      refuse(`"${name}" starts from "${start.sequence}", but there would be no such sequence`);
    } else if (sources.includes(sequence)) {
      const circle = [sequence, ...sources].map((one) => `"${one.name}"`);
      return refuse(`the starts go round in a circle: ${circle.join(' from ')}`);
    } else if ((start.frame ?? 0) >= source.frames) {
      refuse(
        `"${name}" starts from frame ${start.frame} of "${source.name}", whose frames are 0 to ${source.frames - 1}`,
      );
    }
  }
}
