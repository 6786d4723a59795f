// What each of the three stages of Tan et al. works out from a batch, for the losses to look at.
import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import type { FrameRef, FrameSet } from '../data/frame-set.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import * as operations from '../layers/operations.ts';
import type { DecodedFrames, StageBatch } from '../losses/loss.ts';
import { LOSS_NAMES, LOSSES, type LossName } from '../losses/registry.ts';
import { decodeFrames, decodePositions, encodeFrames, type Learner } from './learner.ts';

const HISTORY = [-2, -1];
/** Decoding costs far more than a latent step, so stage 2 decodes only this many frames. */
const PREDICTED_FRAMES = 8;

export type LossTensors = Partial<Record<LossName, tf.Tensor>>;

/** Where a batch comes from. `isStep` is false where the losses are only being measured. */
export interface BatchSource {
  readonly from: FrameSet;
  readonly random: Random;
  readonly isStep: boolean;
}

/** Every loss that applies to the batch, before it is scaled and weighted. */
export function lossesOf(batch: StageBatch): LossTensors {
  const tensors: LossTensors = {};
  for (const name of LOSS_NAMES) {
    const tensor = LOSSES[name].compute(batch, { ...operations, tf });
    if (tensor) tensors[name] = tensor;
  }
  return tensors;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** `features` are the reference's, where they are at hand already. */
function decoded(
  learner: Learner,
  frames: FrameRef[],
  latents: tf.Tensor,
  latentsAt: (shift: number) => tf.Tensor,
  features?: tf.Tensor,
): DecodedFrames {
  const { settings, data, energy } = learner;
  const shapes = decodeFrames(learner, latents, frames, 0);
  return {
    ...shapes,
    reference: (field) => (field === 'features' && features) || data.batch(field, frames),
    excessEnergy() {
      if (energy === undefined) return undefined;
      const history = HISTORY.map((shift) =>
        settings.history === 'reference'
          ? data.batch('positions', frames, shift)
          : decodePositions(learner, latentsAt(shift), frames, shift),
      );
      const [offset] = data.mean('energies', frames);
      const excess = operations.physicsLoss(energy.kernel, history, shapes.positions, offset);
      if (learner.isReferenceBalanced) return excess;
      const reference = [...HISTORY, 0].map((shift) => data.batch('positions', frames, shift));
      return tf.sub(excess, operations.physicsSlope(energy.kernel, reference, shapes.positions));
    },
  };
}

/** Stage 1. */
export function embeddingBatch(learner: Learner, { from, random }: BatchSource): StageBatch {
  const frames = from.sample(random, learner.settings.batch);
  const features = learner.data.batch('features', frames);
  const latents = encodeFrames(learner, frames, 0, features);
  const latentsAt = (shift: number): tf.Tensor => encodeFrames(learner, frames, shift);
  return { reconstructed: once(() => decoded(learner, frames, latents, latentsAt, features)) };
}

/** Stage 2. */
export function dynamicsBatch(
  learner: Learner,
  dynamics: TrainableDynamics,
  { from, random, isStep }: BatchSource,
): StageBatch {
  const latentError = dynamics.unrolledError(from, random, isStep);
  const predicted = once(() => {
    const frames = from.sample(random, PREDICTED_FRAMES);
    const latentsAt = (shift: number): tf.Tensor => learner.data.batch('latents', frames, shift);
    return decoded(learner, frames, dynamics.predict(frames).latents, latentsAt);
  });
  return { latentError: () => latentError, ...(learner.energy && { predicted }) };
}

/** Stage 3, which decodes the mean of the encoded and the predicted latent vector. */
export function jointBatch(
  learner: Learner,
  dynamics: TrainableDynamics,
  { from, random, isStep }: BatchSource,
): StageBatch {
  const { settings, data } = learner;
  const frames = from.sample(random, settings.batch);
  const features = data.batch('features', frames);
  const encoded = encodeFrames(learner, frames, 0, features);
  const earlier = HISTORY.map((shift) => encodeFrames(learner, frames, shift));
  const prediction = dynamics.predict(frames, earlier);
  const blended = operations.meanOf([encoded, prediction.latents]);
  const oneStep = prediction.errorFrom(encoded);
  const latentsAt = (shift: number): tf.Tensor => earlier[HISTORY.indexOf(shift)];
  return {
    reconstructed: once(() => decoded(learner, frames, blended, latentsAt, features)),
    // Trained on single steps alone, the dynamics would soon forget how to stay stable.
    latentError: once(() =>
      settings.unroll > 1 ? tf.add(oneStep, dynamics.unrolledError(from, random, isStep)) : oneStep,
    ),
  };
}
