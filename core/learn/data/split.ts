import { InputError } from '../../errors/input-error.ts';
import type { TrainingSettings } from '../settings.ts';
import type { ReferenceSequence } from '../training/run.ts';

/** The paper's split: of every 17 frames, the first 12 train and the last 5 test. */
const BLOCK = 17;
const TRAINING_FRAMES = 12;
/** One part in this many of the training data chooses checkpoints, and is not trained on. */
const VALIDATION_SHARE = 10;
const FEWEST_FRAMES = 20;

/** Frames `start` up to, not including, `end` of the sequence at this index. */
export interface Span {
  readonly sequence: number;
  readonly start: number;
  readonly end: number;
  /** The span opens a sequence that begins still, so its first frame also stands for the one before. */
  readonly fromRest?: boolean;
}

export interface Split {
  readonly train: Span[];
  readonly validation: Span[];
  readonly test: Span[];
}

export function wholeSequences(
  sequences: readonly ReferenceSequence[],
  role: 'train' | 'test',
): Span[] {
  return sequences.flatMap((reference, sequence) =>
    reference.role === role
      ? [
          {
            sequence,
            start: 0,
            end: reference.track.frameCount,
            fromRest: reference.startsAtRest ?? true,
          },
        ]
      : [],
  );
}

export function splitFrames(
  sequences: readonly ReferenceSequence[],
  kind: TrainingSettings['split'],
): Split {
  const whole = wholeSequences(sequences, 'train');
  if (!whole.some(({ end }) => end >= 2 * FEWEST_FRAMES)) {
    throw new InputError(
      `Training needs a train sequence of at least ${2 * FEWEST_FRAMES} frames.`,
    );
  }
  const usable = whole.filter(({ end }) => end >= FEWEST_FRAMES);
  if (kind === 'sequences') {
    const test = wholeSequences(sequences, 'test');
    return {
      ...(usable.length >= VALIDATION_SHARE / 2 ? setAside(usable) : setAsideEnds(usable)),
      test,
    };
  }
  const blocks = usable.flatMap(({ sequence, end, fromRest }) =>
    Array.from({ length: Math.floor(end / BLOCK) }, (_, at) => ({
      sequence,
      start: at * BLOCK,
      fromRest: fromRest && at === 0,
    })),
  );
  return {
    ...setAside(blocks.map((block) => ({ ...block, end: block.start + TRAINING_FRAMES }))),
    test: blocks.map(({ sequence, start }) => ({
      sequence,
      start: start + TRAINING_FRAMES,
      end: start + BLOCK,
    })),
  };
}

function setAside(spans: Span[]): Omit<Split, 'test'> {
  const count = Math.max(1, Math.round(spans.length / VALIDATION_SHARE));
  const chosen = new Set(
    Array.from({ length: count }, (_, at) => Math.floor(((at + 0.5) * spans.length) / count)),
  );
  return {
    train: spans.filter((_, at) => !chosen.has(at)),
    validation: spans.filter((_, at) => chosen.has(at)),
  };
}

function setAsideEnds(spans: Span[]): Omit<Split, 'test'> {
  const cuts = spans.map(({ end }) => end - Math.max(5, Math.round(end / VALIDATION_SHARE)));
  return {
    train: spans.map((span, at) => ({ ...span, end: cuts[at] })),
    validation: spans.map((span, at) => ({ ...span, start: cuts[at], fromRest: false })),
  };
}
