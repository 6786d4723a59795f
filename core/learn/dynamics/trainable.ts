// What a kind of dynamics must do to be trained. runtime/dynamics/kind.ts has what it does after.
import type * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import type { DynamicsWeights } from '../../runtime/dynamics/registry.ts';
import type { FrameRef, FrameSet } from '../data/frame-set.ts';
import type { Parameter } from '../training/state.ts';

export interface Prediction {
  /** [frame, latent] */
  readonly latents: tf.Tensor;
  /** L_sim against these latent vectors, in the dynamics' own measure. */
  errorFrom(target: tf.Tensor): tf.Tensor;
}

export interface TrainableDynamics {
  readonly parameters: readonly Parameter[];
  /** L_sim over a batch of unrolls. Only a training step may change what is kept for the next. */
  unrolledError(from: FrameSet, random: Random, isStep: boolean): tf.Tensor;
  /** One step to each of these frames, from the two latent vectors before it: the stored ones, unless given. */
  predict(frames: FrameRef[], earlier?: readonly tf.Tensor[]): Prediction;
  /** Rolls out from each of these frames. Tensors that `visit` makes are freed after each step. */
  rollOut(
    frames: FrameRef[],
    length: number,
    visit: (shift: number, latents: () => tf.Tensor) => void,
  ): void;
  weights(): DynamicsWeights;
}
