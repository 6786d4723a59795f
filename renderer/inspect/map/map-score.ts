import {
  type LabelledVectors,
  type RetrievalScores,
  retrievalScores,
} from '../../../core/metrics/retrieval.ts';
import type { Direction } from '../../../core/scene/motions/direction.ts';
import { joined } from './frame-coder.ts';

export interface ScoredFrame {
  readonly latent: Float32Array;
  readonly direction: Direction;
  readonly isTest: boolean;
}

export interface MapScore extends RetrievalScores {
  /** Test frames searched training frames. Otherwise each frame searched all the others. */
  readonly isHeldOut: boolean;
}

const labelled = (frames: readonly ScoredFrame[]): LabelledVectors => ({
  vectors: joined(frames.map(({ latent }) => latent)),
  labels: frames.map(({ direction }) => direction),
});

/** Undefined without two directions to tell apart. Still frames would flatter it, and are left out. */
export function mapScore(frames: readonly ScoredFrame[]): MapScore | undefined {
  const moving = frames.filter(({ direction }) => direction !== 'still');
  const [train, test] = [false, true].map((role) => moving.filter(({ isTest }) => isTest === role));
  const trained = new Set(train.map(({ direction }) => direction));
  if (trained.size > 1 && test.some(({ direction }) => trained.has(direction))) {
    return { ...retrievalScores(labelled(test), { gallery: labelled(train) }), isHeldOut: true };
  }
  const { size } = new Set(moving.map(({ direction }) => direction));
  if (size < 2 || size === moving.length) return undefined;
  return { ...retrievalScores(labelled(moving)), isHeldOut: false };
}
