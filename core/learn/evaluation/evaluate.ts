import { InputError } from '../../errors/input-error.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../metrics/rms.ts';
import { Scorecard, type Scores } from '../../metrics/scorecard.ts';
import { createEngine, type EngineOptions } from '../../runtime/engine.ts';
import { decodeModel } from '../../runtime/model-file.ts';
import type { Cloth } from '../../scene/cloth.ts';
import { startOnTrack } from '../../scene/starts/start.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import { type Span, splitFrames, wholeSequences } from '../data/split.ts';
import type { ReferenceSequence } from '../training/run.ts';
import { ModelRunner } from './model-runner.ts';

const GIVEN_FRAMES = 2;
const SHORT_CLIP = 5;
/** Short rollouts start this many frames apart, as they do in the paper's split. */
const SHORT_CLIP_SPACING = 17;

export interface Evaluation {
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
  /** M_rms in mm at each frame of the whole rollouts. */
  readonly errorOverTime: { readonly learned: number[]; readonly meanShape: number[] };
}

/** Scores a model on the frames that it was not trained on, through the runtime's own code. */
export function evaluateModel(
  modelBytes: Uint8Array,
  cloth: Cloth,
  sequences: readonly ReferenceSequence[],
  options?: EngineOptions,
): Evaluation {
  const model = decodeModel(modelBytes);
  const unseen = wholeSequences(sequences, 'test');
  const heldOut =
    model.training.split === 'frames' ? splitFrames(sequences, 'frames').test : unseen;
  if (!heldOut.some(({ start, end }) => end - start >= SHORT_CLIP)) {
    throw new InputError(
      `There is nothing to score. Simulate a test sequence of at least ${SHORT_CLIP} frames.`,
    );
  }
  const whole = unseen.length > 0 ? unseen : wholeSequences(sequences, 'train');
  const knowsMaterial = [...heldOut, ...whole].every(
    (span) => sequences[span.sequence].obeysMaterial !== false,
  );
  const [embedding, short, long, baseline] = [0, 1, 2, 3].map(
    () => new Scorecard(cloth, knowsMaterial),
  );
  const [learnedOverTime, baselineOverTime] = [new ErrorOverTime(), new ErrorOverTime()];
  const runner = new ModelRunner(createEngine(model, options));

  sequences.forEach((current, index) => {
    const { track } = current;
    const spans = heldOut.filter(({ sequence }) => sequence === index);
    const isRolledOut = whole.some(({ sequence }) => sequence === index);
    if (spans.length === 0 && !isRolledOut) return;
    const frames = current.loadFrames();
    const clip = ({ start, end }: Span): Float64Array =>
      frameRows(frames, track.frameCount, start, end);
    const encoded = runner.encode(track, frames);
    for (const span of spans)
      embedding.add(runner.decode(encoded, span, Infinity), clip(span), 0, {
        track,
        start: span.start,
      });
    for (const span of spans.flatMap(shortClips)) {
      short.add(runner.decode(encoded, span, GIVEN_FRAMES), clip(span), GIVEN_FRAMES, {
        track,
        start: span.start,
      });
    }
    if (!isRolledOut) return;
    const given = current.startsAtRest === false ? GIVEN_FRAMES : 1;
    const start = current.hasOwnStart
      ? startOnTrack(frameRows(frames, track.frameCount, 0), track)
      : undefined;
    const learned =
      given === 1
        ? runner.rollOut(track, start)
        : runner.decode(encoded, { start: 0, end: track.frameCount }, given);
    for (const [scorecard, overTime, predicted] of [
      [long, learnedOverTime, learned],
      [baseline, baselineOverTime, runner.carryMeanShape(track, start)],
    ] as const) {
      scorecard.add(predicted, frames, given, { track, start: 0 });
      overTime.add(predicted, frames, track.frameCount);
    }
  });
  return {
    embedding: embedding.scores,
    shortRollout: short.scores,
    longRollout: long.scores,
    meanShape: baseline.scores,
    longRolloutIsUnseen: unseen.length > 0,
    errorOverTime: { learned: learnedOverTime.values(), meanShape: baselineOverTime.values() },
  };
}

function shortClips({ sequence, start, end }: Span): Span[] {
  const count = Math.floor((end - start - SHORT_CLIP) / SHORT_CLIP_SPACING) + 1;
  return Array.from({ length: count }, (_, at) => {
    const first = start + at * SHORT_CLIP_SPACING;
    return { sequence, start: first, end: first + SHORT_CLIP };
  });
}

class ErrorOverTime {
  private readonly totals: { sum: number; count: number }[] = [];

  add(predicted: Float32Array, reference: Float64Array, frameCount: number): void {
    for (let frame = 0; frame < frameCount; frame++) {
      const total = (this.totals[frame] ??= { sum: 0, count: 0 });
      const current = frameRows(predicted, frameCount, frame);
      total.sum += sumOfSquaredErrors(current, frameRows(reference, frameCount, frame));
      total.count += current.length;
    }
  }

  values(): number[] {
    return this.totals.map(({ sum, count }) => rmsMillimetres(sum, count));
  }
}
