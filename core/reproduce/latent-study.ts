// How well the latent space tells apart the directions in which the grasps move.
import { frameRows } from '../learn/data/prepared-sequence.ts';
import { type Span, splitFrames } from '../learn/data/split.ts';
import { ModelRunner } from '../learn/evaluation/model-runner.ts';
import { latentMap } from '../metrics/latent-map.ts';
import {
  type LabelledVectors,
  retrievalScores,
  type RetrievalScores,
} from '../metrics/retrieval.ts';
import { createEngine } from '../runtime/engine.ts';
import { decodeModel } from '../runtime/model-file.ts';
import { type Direction, motionDirections } from '../scene/motions/direction.ts';
import type { Trained } from './study.ts';

export interface LatentStudy {
  /** The t-SNE of the frames that the split divides, within the unit square. */
  readonly points: readonly { x: number; y: number; direction: Direction }[];
  /** Each test frame searches the other test frames, as in the paper. Its neighbours in time help it. */
  readonly testFrames: RetrievalScores;
  /** Each frame of the unseen sequence searches the training frames. */
  readonly unseenFrames: RetrievalScores;
}

export async function studyLatents(
  { bytes, cloth, sequences }: Trained,
  maxPoints: number,
): Promise<LatentStudy> {
  const model = decodeModel(bytes);
  const runner = new ModelRunner(createEngine(model, { precision: 'float32' }));
  const coded = sequences.map(({ track, loadFrames }) => {
    const { latents } = runner.encode(track, loadFrames());
    return motionDirections(track, cloth).map((direction, frame) => ({
      direction,
      latent: frameRows(latents, track.frameCount, frame),
    }));
  });
  const moving = (spans: readonly Span[]): LabelledVectors & { labels: Direction[] } => {
    const frames = spans
      .flatMap(({ sequence, start, end }) => coded[sequence].slice(start, end))
      .filter(({ direction }) => direction !== 'still');
    return {
      vectors: Float32Array.from(frames.flatMap(({ latent }) => [...latent])),
      labels: frames.map(({ direction }) => direction),
    };
  };
  const [seen, unseen] = coded.map(({ length }, sequence) =>
    moving([{ sequence, start: 0, end: length }]),
  );
  const { train, test } = splitFrames(sequences, 'frames');
  const { indices, points } = await latentMap(seen.vectors, model.restLatent.length, { maxPoints });
  return {
    points: indices.map((index, at) => ({
      x: points[2 * at],
      y: points[2 * at + 1],
      direction: seen.labels[index],
    })),
    testFrames: retrievalScores(moving(test)),
    unseenFrames: retrievalScores(unseen, { gallery: moving(train) }),
  };
}
