// The five losses of Tan et al., before they are scaled and weighted.
import * as tf from '@tensorflow/tfjs';
import type { Random } from '../../linalg/random.ts';
import type { ClothEnergy } from '../../physics/cloth-energy.ts';
import type { Dataset } from '../data/dataset.ts';
import type { FrameRef, FrameSet } from '../data/frame-set.ts';
import type { CarriedError } from '../dynamics/carried-error.ts';
import type { DynamicsNetwork, ModeHistory } from '../dynamics/dynamics-network.ts';
import { meanOf, meanSquaredError, physicsLoss } from '../layers/operations.ts';
import { TrainingNoise } from '../layers/training-noise.ts';
import { decodeFrames, decodePositions, encodeFrames, type Learner } from '../training/learner.ts';
import type { LossName } from '../training/run.ts';

const HISTORY = [-2, -1];
/** Decoding costs far more than a latent step, so L_mphys looks at only this many of a batch. */
const PHYSICS_FRAMES = 8;

export type LossTensors = Partial<Record<LossName, tf.Tensor>>;

/** L_phys of `positions`, beyond that of the reference frames. */
function excessEnergy(
  learner: Learner,
  energy: ClothEnergy,
  frames: FrameRef[],
  positions: tf.Tensor,
  latentsAt: (shift: number) => tf.Tensor,
): tf.Tensor {
  const { settings, data } = learner;
  const history = HISTORY.map((shift) =>
    settings.history === 'reference'
      ? data.batch('positions', frames, shift)
      : decodePositions(learner, latentsAt(shift), frames, shift),
  );
  return physicsLoss(energy.kernel, history, positions, data.mean('energies', frames)[0]);
}

function decodingLosses(
  learner: Learner,
  frames: FrameRef[],
  features: tf.Tensor,
  latents: tf.Tensor,
  latentsAt: (shift: number) => tf.Tensor,
): LossTensors {
  const { data, energy } = learner;
  const { features: decoded, positions } = decodeFrames(learner, latents, frames, 0);
  return {
    recon: meanSquaredError(decoded, features),
    vert: meanSquaredError(positions, data.batch('positions', frames)),
    ...(energy && { ephys: excessEnergy(learner, energy, frames, positions, latentsAt) }),
  };
}

/** Stage 1. */
export function embeddingLosses(learner: Learner, from: FrameSet, random: Random): LossTensors {
  const frames = from.sample(random, learner.settings.batch);
  const features = learner.data.batch('features', frames);
  const latents = encodeFrames(learner, frames, 0, features);
  return decodingLosses(learner, frames, features, latents, (shift) =>
    encodeFrames(learner, frames, shift),
  );
}

export function storedHistory(
  data: Dataset,
  network: DynamicsNetwork,
  frames: FrameRef[],
  ahead: number = 0,
): ModeHistory {
  const [twoBack, oneBack] = HISTORY.map((shift) =>
    network.feedback(data.batch('modes', frames, ahead + shift)),
  );
  return { twoBack, oneBack };
}

/** L_sim over unrolls from noisy starts, for each member of the ensemble. */
function unrolledError(
  { settings, data }: Learner,
  network: DynamicsNetwork,
  from: FrameSet,
  random: Random,
  carried?: readonly CarriedError[],
): tf.Tensor {
  const unroll = Math.min(settings.unroll, from.longestRun);
  const noise = new TrainingNoise(random, from === data.train ? settings.dropout : 0);
  const errors: tf.Tensor[] = [];
  for (let member = 0; member < settings.ensemble; member++) {
    const frames = from.sample(random, settings.rollouts, unroll);
    const step = network.stepper(member, noise);
    let history = network.perturbed(storedHistory(data, network, frames), noise);
    history = carried?.[member].addTo(history) ?? history;
    for (let shift = 0; shift < unroll; shift++) {
      const modes = step(history, data.batch('controls', frames, shift));
      history = { twoBack: history.oneBack, oneBack: network.feedback(modes) };
      errors.push(meanSquaredError(modes, data.batch('modes', frames, shift)));
    }
    carried?.[member].record(history, storedHistory(data, network, frames, unroll), random);
  }
  return meanOf(errors);
}

/** Stage 2. */
export function dynamicsLosses(
  learner: Learner,
  network: DynamicsNetwork,
  from: FrameSet,
  random: Random,
  carried?: readonly CarriedError[],
): LossTensors {
  const { data, energy } = learner;
  const sim = unrolledError(learner, network, from, random, carried);
  if (energy === undefined) return { sim };
  const frames = from.sample(random, PHYSICS_FRAMES);
  const modes = network.stepper()(
    storedHistory(data, network, frames),
    data.batch('controls', frames),
  );
  const positions = decodePositions(learner, network.toLatents(modes), frames, 0);
  return {
    sim,
    mphys: excessEnergy(learner, energy, frames, positions, (shift) =>
      data.batch('latents', frames, shift),
    ),
  };
}

/** Stage 3, which decodes the mean of the encoded and the predicted latent vector. */
export function jointLosses(
  learner: Learner,
  network: DynamicsNetwork,
  from: FrameSet,
  random: Random,
  carried?: readonly CarriedError[],
): LossTensors {
  const { settings, data } = learner;
  const frames = from.sample(random, settings.batch);
  const features = data.batch('features', frames);
  const encoded = encodeFrames(learner, frames, 0, features);
  const earlier = HISTORY.map((shift) => encodeFrames(learner, frames, shift));
  const [twoBack, oneBack] = earlier.map((latents) => network.feedback(network.toModes(latents)));
  const predicted = network.stepper()({ twoBack, oneBack }, data.batch('controls', frames));
  const blended = meanOf([encoded, network.toLatents(predicted)]);
  const oneStep = meanSquaredError(tf.sub(predicted, network.toModes(encoded)));
  return {
    ...decodingLosses(
      learner,
      frames,
      features,
      blended,
      (shift) => earlier[HISTORY.indexOf(shift)],
    ),
    // Trained on single steps alone, the MLP would soon forget how to stay stable.
    sim:
      settings.unroll > 1
        ? tf.add(oneStep, unrolledError(learner, network, from, random, carried))
        : oneStep,
  };
}
