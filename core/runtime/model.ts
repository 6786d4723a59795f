// A trained model as plain data. docs/reference/model-file.md gives the equations that join its parts.
import type { Material } from '../materials/material.ts';
import type { HeldCloth } from '../scene/grasps/grasp-poses.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import type { DenseLayer } from './dense-layer.ts';
import type { DynamicsWeights } from './dynamics/registry.ts';

export interface ConvolutionLayer {
  /** [2, 9, 9]. The decoder uses its transpose. */
  readonly mixing: Float32Array;
  /** [2, 9] each: biases, and the logarithms of the leaky ReLU's slopes. */
  readonly encoding: Float32Array;
  readonly decoding: Float32Array;
}

export interface EmbeddingWeights {
  /** The mean features of the training frames. */
  readonly mean: Float32Array;
  readonly convolutions: readonly ConvolutionLayer[];
  /** [width, features]. The encoder uses the transpose of its first `latent` rows. */
  readonly basis: Float32Array;
  /** An MLP from the latent vector to a correction of all `width` coefficients. May be empty. */
  readonly expansion: readonly DenseLayer[];
}

/** What every kind of dynamics knows of its training data. */
export interface TrainingRange {
  /** [2, latent]: the least and the most that z may be. */
  readonly latentBounds: Float32Array;
  /** [2, controls]: the least and the most that training saw, with a margin. */
  readonly controlBounds: Float32Array;
}

export const MOST_FOLD_PASSES = 100;

/** What restores the folds that decoding smooths away: see fold-restorer.ts. */
export interface FoldSettings {
  /** [edge, 2]: the least and the most that each of `meshEdges` may measure, in metres. */
  readonly lengths: Float32Array;
  /** What ties each vertex to the decoded shape, as a share of an edge's stiffness. */
  readonly tie: number;
  /** The share of the last frame's correction that a frame starts from. */
  readonly memory: number;
  readonly passes: number;
}

/** Balls in the latent space that together hold all the shapes of the training frames. */
export interface KnownShapes {
  /** [latent]: what turns a difference of latent vectors into about its M_rms, in metres. */
  readonly scales: Float32Array;
  /** [ball, latent] */
  readonly centres: Float32Array;
  readonly radii: Float32Array;
}

/** What the network's features are, and in which frame they are taken. */
export interface FeatureKind {
  readonly features: 'acap' | 'positions';
  readonly frame: 'grasps' | 'world';
}

/** The numbers that an anchor adds to the end of the latent vector: its x, y and z. */
export const ANCHOR_SIZE = 3;

/** What a network is built around. */
export interface Rig extends HeldCloth, FeatureKind {
  readonly obstacles: readonly Obstacle[];
  /** Where grasps can let go, or there are none: a vertex whose position the network predicts, and which pins the rest. */
  readonly anchor?: number;
}

/** The part of a latent vector of this length that describes the shape. */
export function shapeDimensions({ anchor }: Rig, length: number): number {
  return anchor === undefined ? length : length - ANCHOR_SIZE;
}

export interface Model extends Rig {
  /** How far run-time contact keeps the cloth from obstacles, in metres. */
  readonly thickness: number;
  readonly frameRate: number;
  /** Unknown where the frames came from another simulator. */
  readonly material?: Material;
  /** [triangle, 3]: the direction of the warp, for a shell material. */
  readonly warp?: Float64Array;
  /** That of the training frames. Absent for backward Euler, and where the material is unknown. */
  readonly integrator?: 'accurate';
  readonly embedding: EmbeddingWeights;
  readonly dynamics: DynamicsWeights & TrainingRange;
  readonly folds?: FoldSettings;
  readonly knownShapes?: KnownShapes;
  /** [vertex, 3]: frame 0, where that is the settled cloth and not the rest shape. */
  readonly startShape?: Float64Array;
  /** The latent vector of frame 0. */
  readonly restLatent: Float32Array;
  /** [vertex, 3]: the training frames' mean, in the frame that follows the grasps. */
  readonly meanShape: Float32Array;
  /** The settings that made it, for the record. */
  readonly training: Readonly<Record<string, string | number>>;
}
