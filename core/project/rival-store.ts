// What the simulated rivals of a model have scored. No model is part of it, so every model shares it.
import { FRAME_SCORE_SIZE, type FrameScore } from '../metrics/rollout-scores.ts';
import type { CheckpointStore } from './checkpoint-store.ts';

export const SIMULATED_RIVALS = ['coarse', 'referenceSpread'] as const;
export type SimulatedRivalName = (typeof SIMULATED_RIVALS)[number];

/** One rival on one sequence. */
export interface RivalRollout {
  /** From frame 0, as far as it has got. */
  readonly frames: FrameScore[];
  /** The processor time of its steps. */
  readonly milliseconds: number;
  /** What `ClothSimulator.save` gave. Empty once it has reached the end, or diverged. */
  readonly state: Float64Array;
}

const HEADER_LENGTH = 2;

/** The number stands for how the rivals are made. Raise it when that changes. */
export function rivalKey(rival: SimulatedRivalName, sequenceHash: string): string {
  return `rival-1-${rival}-${sequenceHash}`;
}

export function readRival(checkpoints: CheckpointStore, key: string): RivalRollout | undefined {
  const values = checkpoints.read(key);
  if (!values) return undefined;
  const [count, milliseconds] = values;
  const offset = (frame: number): number => HEADER_LENGTH + FRAME_SCORE_SIZE * frame;
  if (!Number.isInteger(count) || count < 1 || offset(count) > values.length) return undefined;
  const frames = Array.from({ length: count }, (_, frame): FrameScore => {
    const [squaredError, distance, strain, hingeAngle] = values.subarray(offset(frame));
    return [squaredError, distance, strain, hingeAngle];
  });
  return { frames, milliseconds, state: values.subarray(offset(count)) };
}

export function writeRival(
  checkpoints: CheckpointStore,
  key: string,
  { frames, milliseconds, state }: RivalRollout,
): void {
  const values = [frames.length, milliseconds, ...frames.flat(), ...state];
  checkpoints.write(key, Float64Array.from(values));
}
