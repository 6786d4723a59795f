// A loss imports only types, and is handed its operations, so that the window can list the losses
// and their settings without loading TensorFlow.js.
import type * as tf from '@tensorflow/tfjs';
import type * as operations from '../layers/operations.ts';

/** Each is [frame, everything else]. */
export interface Shapes {
  readonly features: tf.Tensor;
  readonly positions: tf.Tensor;
}

/** Frames that the networks made, beside the reference's. Each call adds work to the step. */
export interface DecodedFrames extends Shapes {
  reference(field: keyof Shapes): tf.Tensor;
  /** Their mean L_phys beyond the reference's. Undefined where the material is unknown. */
  excessEnergy(): tf.Tensor | undefined;
}

/** What a stage offers its losses. Each part is worked out once, when it is first asked for. */
export interface StageBatch {
  /** Frames that passed through the autoencoder: stages 1 and 3. */
  reconstructed?(): DecodedFrames;
  /** Frames that the dynamics predicted from the two before: stage 2, where the material is known. */
  predicted?(): DecodedFrames;
  /** The error in the predicted latent vectors: stages 2 and 3. */
  latentError?(): tf.Tensor;
}

export type Operations = typeof operations & { readonly tf: typeof tf };

export interface StageStart {
  readonly losses: Readonly<Record<string, number | undefined>>;
  readonly hasAcapFeatures: boolean;
  /** The longest side of the rest shape, in metres. */
  readonly clothSize: number;
}

export interface Loss {
  /** Labels its curve. */
  readonly title: string;
  /** Completes "Weight of …", for its setting. */
  readonly subject: string;
  /** A new loss must have 0 here, which is what every earlier run was trained with. */
  readonly defaultWeight: number;
  /**
   * A loss is divided by its value at the start of its stage, or by this if it is more. One that
   * starts at rounding error must not be magnified until it drowns the others.
   */
  leastScale(start: StageStart): number;
  /** A scalar, or undefined where the stage does not offer what it needs. */
  compute(batch: StageBatch, operations: Operations): tf.Tensor | undefined;
}
