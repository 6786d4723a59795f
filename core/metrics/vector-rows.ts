import { InputError } from '../errors/input-error.ts';
import type { Frames } from './rms.ts';

/** Views of the rows of [count, dimension] latent vectors. */
export function vectorRows(vectors: Frames, dimension: number): Frames[] {
  const count = vectors.length === 0 ? 0 : vectors.length / dimension;
  if (count > 0 && !(Number.isInteger(count) && Number.isInteger(dimension))) {
    throw new RangeError(`${vectors.length} numbers are not rows of ${dimension}.`);
  }
  if (!vectors.every(Number.isFinite)) {
    throw new InputError('A latent vector is not finite. Train the model again.');
  }
  return Array.from({ length: count }, (_, row) =>
    vectors.subarray(row * dimension, (row + 1) * dimension),
  );
}
