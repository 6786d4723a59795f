import * as tf from '@tensorflow/tfjs';
import type { ClothEnergy } from '../../physics/cloth-energy.ts';
import type { FeatureSpace } from '../../runtime/feature-space.ts';
import { ANCHOR_SIZE, type Rig } from '../../runtime/model.ts';
import { makeTensor } from '../backend/tensors.ts';
import type { Dataset } from '../data/dataset.ts';
import type { FrameRef } from '../data/frame-set.ts';
import type { Autoencoder } from '../embedding/autoencoder.ts';
import { reconstruct } from '../layers/operations.ts';
import type { TrainingSettings } from '../settings.ts';

/** What every stage works with. */
export interface Learner {
  readonly settings: TrainingSettings;
  readonly rig: Rig;
  readonly data: Dataset;
  readonly space: FeatureSpace;
  /** Absent where the material is unknown. The physics losses are then left out. */
  readonly energy?: ClothEnergy;
  /** See `framesMinimiseEnergy`. */
  readonly isReferenceBalanced: boolean;
  readonly autoencoder: Autoencoder;
}

function anchorPositions({ data }: Learner, frames: FrameRef[], shift: number): tf.Tensor {
  return tf.slice(
    data.batch('boundaryConditions', frames, shift),
    [0, 2],
    [frames.length, ANCHOR_SIZE],
  );
}

/** The latent vectors of the frames `shift` after these, whose features may be at hand already. */
export function encodeFrames(
  learner: Learner,
  frames: FrameRef[],
  shift: number,
  features: tf.Tensor = learner.data.batch('features', frames, shift),
): tf.Tensor {
  const shapes = learner.autoencoder.encode(features);
  return learner.rig.anchor === undefined
    ? shapes
    : tf.concat([shapes, anchorPositions(learner, frames, shift)], 1);
}

/** Places each shape by its own anchor, or by the grasps of the frame `shift` after its own in `frames`. */
export function decodeFrames(
  learner: Learner,
  latents: tf.Tensor,
  frames: FrameRef[],
  shift: number,
): { features: tf.Tensor; positions: tf.Tensor } {
  const { space, data, autoencoder, rig, settings } = learner;
  const columns = (first: number, count: number): tf.Tensor =>
    tf.slice(latents, [0, first], [frames.length, count]);
  const features = autoencoder.decode(
    rig.anchor === undefined ? latents : columns(0, settings.latent),
  );
  const placed = reconstruct(space, features, data.batch('boundaryConditions', frames, shift));
  if (rig.anchor === undefined) return { features, positions: placed };
  const stray = tf.sub(
    columns(settings.latent, ANCHOR_SIZE),
    anchorPositions(learner, frames, shift),
  );
  const toEveryVertex = makeTensor([ANCHOR_SIZE, space.positionSize], (out) => {
    out.fill(0);
    for (let at = 0; at < space.positionSize; at++) out[(at % 3) * space.positionSize + at] = 1;
  });
  return { features, positions: tf.add(placed, tf.matMul(stray, toEveryVertex)) };
}

export function decodePositions(
  learner: Learner,
  latents: tf.Tensor,
  frames: FrameRef[],
  shift: number,
): tf.Tensor {
  return decodeFrames(learner, latents, frames, shift).positions;
}
