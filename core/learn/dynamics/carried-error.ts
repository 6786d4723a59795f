import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import { tensorFrom, valuesOf } from '../backend/tensors.ts';
import type { ModeHistory } from './latent-mlp.ts';

/** The chance that an unroll starts afresh, and so one over the unrolls that a drift lasts. */
const FORGETTING = 0.02;
/** In deviations of the strongest mode. A drift past this has nothing left to teach. */
const LOST = 3;
/** Four lifetimes of a drift. A shorter run takes in the carried error and never trains it away. */
export const FEWEST_STEPS_TO_CARRY = 4 / FORGETTING;

/**
 * The error with which some unrolls of each batch ended, carried over to the start of the next.
 * A mode that creeps away by a thousandth a frame costs nothing in one short unroll, and ruins a
 * rollout of minutes. Carried along, it grows until the loss sees it.
 */
export class CarriedError {
  /** [one or two frames back, unroll, mode], saved with the run. */
  private readonly errors: Float32Array;
  private readonly share: number;

  constructor(errors: Float32Array, share: number) {
    this.errors = errors;
    this.share = share;
  }

  addTo({ oneBack, twoBack }: ModeHistory): ModeHistory {
    const shifted = (modes: tf.Tensor, first: number): tf.Tensor =>
      tf.add(modes, tensorFrom(modes.shape, this.errors.subarray(first, first + modes.size)));
    return { oneBack: shifted(oneBack, 0), twoBack: shifted(twoBack, oneBack.size) };
  }

  record(reached: ModeHistory, truth: ModeHistory, random: Random): void {
    const [rows, modes] = reached.oneBack.shape;
    const [now, before] = (['oneBack', 'twoBack'] as const).map((key) => {
      const wanted = valuesOf(truth[key]);
      return valuesOf(reached[key]).map((value, at) => value - wanted[at]);
    });
    for (let row = 0; row < rows * this.share; row++) {
      const [start, end] = [row * modes, (row + 1) * modes];
      const isKept =
        random.uniform() > FORGETTING && Math.hypot(...now.subarray(start, end)) < LOST;
      [now, before].forEach((errors, at) => {
        const rowErrors = errors.subarray(start, end);
        this.errors.set(isKept ? rowErrors : rowErrors.fill(0), at * now.length + start);
      });
    }
  }
}
