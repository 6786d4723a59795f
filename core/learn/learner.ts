import type * as tf from '@tensorflow/tfjs';
import type { ClothEnergy } from '../physics/cloth-energy.ts';
import type { FeatureSpace } from '../runtime/feature-space.ts';
import type { Autoencoder } from './autoencoder.ts';
import type { Dataset } from './dataset.ts';
import type { FrameRef } from './frame-set.ts';
import { reconstruct } from './operations.ts';
import type { TrainingSettings } from './settings.ts';

/** What every stage works with. */
export interface Learner {
  readonly settings: TrainingSettings;
  readonly data: Dataset;
  readonly space: FeatureSpace;
  /** Absent where the material is unknown. The physics losses are then left out. */
  readonly energy?: ClothEnergy;
  readonly autoencoder: Autoencoder;
}

/** Places each shape by the grasps of the frame `shift` after its own in `frames`. */
export function decodePositions(
  { space, data, autoencoder }: Learner,
  latents: tf.Tensor,
  frames: FrameRef[],
  shift: number,
): tf.Tensor {
  return reconstruct(space, autoencoder.decode(latents), data.batch('anchorings', frames, shift));
}
