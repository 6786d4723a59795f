import type { SceneInput } from '../scene/schema.ts';

export type SequenceInput = NonNullable<SceneInput['sequences']>[number];

/** `name-01`, `name-02` and so on: those to train on, and then those to test. Each one's number is its seed. */
export function numberedSequences(
  name: string,
  { train, test, frames }: { train: number; test: number; frames: number },
  vary: (seed: number) => Pick<SequenceInput, 'motion' | 'grips'>,
): SequenceInput[] {
  return Array.from({ length: train + test }, (_, at) => ({
    name: `${name}-${String(at + 1).padStart(2, '0')}`,
    role: at < train ? 'train' : 'test',
    frames,
    ...vary(at + 1),
  }));
}
