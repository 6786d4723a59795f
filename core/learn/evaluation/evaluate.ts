import { InputError } from '../../errors/input-error.ts';
import type { RivalScores } from '../../metrics/comparison.ts';
import { Scorecard, type Scores } from '../../metrics/scorecard.ts';
import { type Verdict, verdictOn } from '../../metrics/verdict.ts';
import { createEngine, type EngineOptions } from '../../runtime/engine.ts';
import { decodeModel } from '../../runtime/model-file.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import { type Span, splitFrames, wholeSequences } from '../data/split.ts';
import type { ReferenceSequence } from '../training/run.ts';
import {
  type ComparedRollouts,
  compareRollouts,
  type ComparisonRequest,
  type SimulatedRivals,
} from './compare.ts';
import { GIVEN_FRAMES, givenFrames, ModelRunner } from './model-runner.ts';

const SHORT_CLIP = 5;
/** Short rollouts start this many frames apart, as they do in the paper's split. */
const SHORT_CLIP_SPACING = 17;

/** The metrics of Tan et al. These are all that project format 1 stored. */
export interface PaperScores extends Pick<ComparedRollouts, 'errorOverTime'> {
  /** Held-out frames, encoded and decoded. */
  readonly embedding: Scores;
  /** Three predicted frames after two given ones. */
  readonly shortRollout: Scores;
  /** Whole sequences: from their start, or from two given frames where that is not still. */
  readonly longRollout: Scores;
  /** The baseline for `longRollout`: the mean training shape, carried along by the grasps. */
  readonly meanShape: Scores;
  /** False where there is no test sequence, so that whole rollouts follow training motions. */
  readonly longRolloutIsUnseen: boolean;
}

export interface Evaluation extends PaperScores, ComparedRollouts {
  readonly meanShape: Scores & RivalScores;
  readonly verdict: Verdict;
}

/** As a project may hold them. `verdict` tells which. */
export type StoredScores = Evaluation | (PaperScores & { readonly verdict?: undefined });

export interface EvaluationOptions extends EngineOptions {
  readonly simulated?: SimulatedRivals;
  /** The one that made the model, which the verdict then does not recommend. */
  readonly preset?: string;
}

/** Those that whole rollouts follow: the test sequences, or else the training sequences. */
export function rolledOut<Sequence extends ReferenceSequence>(
  sequences: readonly Sequence[],
): readonly Sequence[] {
  const unseen = sequences.filter(({ role }) => role === 'test');
  return unseen.length > 0 ? unseen : sequences;
}

function* judge(
  request: Omit<ComparisonRequest, 'training' | 'simulated'>,
  sequences: readonly ReferenceSequence[],
  { simulated, preset }: EvaluationOptions,
): Generator<void, ComparedRollouts & Pick<Evaluation, 'verdict' | 'longRolloutIsUnseen'>> {
  const training = sequences.filter(({ role }) => role === 'train');
  const comparison = yield* compareRollouts({ ...request, training, simulated });
  const isUnseen = request.scored.every(({ role }) => role === 'test');
  const verdict = verdictOn(comparison, { isUnseen, preset });
  return { longRolloutIsUnseen: isUnseen, ...comparison, verdict };
}

/** Only the verdict, from whole rollouts on `scored`. It pauses often. */
export function* verdictSteps(
  modelBytes: Uint8Array,
  cloth: Cloth,
  sequences: readonly ReferenceSequence[],
  scored: readonly ReferenceSequence[],
  options: EvaluationOptions = {},
): Generator<void, Verdict> {
  const runner = new ModelRunner(createEngine(decodeModel(modelBytes), options));
  return (yield* judge({ runner, cloth, scored }, sequences, options)).verdict;
}

/** `evaluateModel`, with pauses at which its caller may stop it. */
export function* evaluationSteps(
  modelBytes: Uint8Array,
  cloth: Cloth,
  sequences: readonly ReferenceSequence[],
  options: EvaluationOptions = {},
): Generator<void, Evaluation> {
  const model = decodeModel(modelBytes);
  const heldOut =
    model.training.split === 'frames'
      ? splitFrames(sequences, 'frames').test
      : wholeSequences(sequences, 'test');
  if (!heldOut.some(({ start, end }) => end - start >= SHORT_CLIP)) {
    throw new InputError(
      `There is nothing to score. Simulate a test sequence of at least ${SHORT_CLIP} frames.`,
    );
  }
  const scored = rolledOut(sequences);
  const knowsMaterial = [...heldOut.map((span) => sequences[span.sequence]), ...scored].every(
    ({ obeysMaterial }) => obeysMaterial !== false,
  );
  const [embedding, short, long, baseline] = [0, 1, 2, 3].map(
    () => new Scorecard(cloth, knowsMaterial),
  );
  const runner = new ModelRunner(createEngine(model, options));

  for (const [index, spans] of Map.groupBy(heldOut, ({ sequence }) => sequence)) {
    const { track } = sequences[index];
    const frames = sequences[index].loadFrames();
    const clip = ({ start, end }: Span): Float64Array =>
      frameRows(frames, track.frameCount, start, end);
    const encoded = runner.encode(track, frames);
    for (const span of spans) {
      const within = { track, start: span.start };
      embedding.add(runner.decode(encoded, span, Infinity), clip(span), 0, within);
    }
    for (const span of spans.flatMap(shortClips)) {
      const within = { track, start: span.start };
      short.add(runner.decode(encoded, span, GIVEN_FRAMES), clip(span), GIVEN_FRAMES, within);
    }
    yield;
  }
  const onPlayed: ComparisonRequest['onPlayed'] = ({ sequence, reference, learned, meanShape }) => {
    const within = { track: sequence.track, start: 0 };
    long.add(learned, reference, givenFrames(sequence), within);
    baseline.add(meanShape, reference, givenFrames(sequence), within);
  };
  const judged = yield* judge({ runner, cloth, scored, onPlayed }, sequences, options);
  return {
    embedding: embedding.scores,
    shortRollout: short.scores,
    longRollout: long.scores,
    ...judged,
    meanShape: { ...judged.meanShape, ...baseline.scores },
  };
}

/** Scores a model on the frames that it was not trained on, through the runtime's own code. */
export function evaluateModel(...request: Parameters<typeof evaluationSteps>): Evaluation {
  const steps = evaluationSteps(...request);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function shortClips({ sequence, start, end }: Span): Span[] {
  const count = Math.floor((end - start - SHORT_CLIP) / SHORT_CLIP_SPACING) + 1;
  return Array.from({ length: count }, (_, at) => {
    const first = start + at * SHORT_CLIP_SPACING;
    return { sequence, start: first, end: first + SHORT_CLIP };
  });
}
