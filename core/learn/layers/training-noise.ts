import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import { makeTensor } from '../backend/tensors.ts';

const TABLE_SIZE = 16_384;

/**
 * Noise and dropout for one training step. With few sequences an MLP soon learns to tell them
 * apart by their controls and to recite them, and these stop it.
 */
export class TrainingNoise {
  private readonly random: Random;
  private readonly dropout: number;
  /** Uniform in [0, 1). Windows into one table cost far less than fresh numbers. */
  private readonly table: Float32Array;

  constructor(random: Random, dropout: number) {
    this.random = random;
    this.dropout = dropout;
    this.table = new Float32Array(TABLE_SIZE).map(() => random.uniform());
  }

  /** Zero-mean noise for [rows, sizes.length], with a deviation of `share` times each size. */
  sample(rows: number, sizes: Float32Array, share: number): tf.Tensor {
    const { table } = this;
    const width = share * Math.sqrt(12);
    let from = this.random.integer(TABLE_SIZE);
    return makeTensor([rows, sizes.length], (out) => {
      for (let at = 0; at < out.length;) {
        for (const size of sizes)
          out[at++] = width * size * (table[from++ & (TABLE_SIZE - 1)] - 0.5);
      }
    });
  }

  drop(x: tf.Tensor): tf.Tensor {
    const { table, dropout } = this;
    if (dropout === 0) return x;
    const from = this.random.integer(TABLE_SIZE);
    const kept = 1 / (1 - dropout);
    const mask = makeTensor(x.shape, (out) => {
      for (let at = 0; at < out.length; at++)
        out[at] = table[(from + at) & (TABLE_SIZE - 1)] < dropout ? 0 : kept;
    });
    return tf.mul(x, mask);
  }
}
