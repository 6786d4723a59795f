import { Matrix } from 'ml-matrix';
import type { Workspace } from '../kernels/workspace.ts';
import { meanProducts, ridgeRegression } from '../linalg/least-squares.ts';
import { symmetricEigen } from '../linalg/pca.ts';
import { toGraspFrame } from '../runtime/tracked-motion.ts';
import type { Dataset } from './dataset.ts';

const FRAMES = 3000;
/** Keeps some weight on wrinkles, which move the latent vector more than they move vertices. */
const FEATURE_SHARE = 0.02;

/** Modes are (z − centre) · toModes, and z is modes · fromModes + centre. */
export interface LatentCoordinates {
  readonly centre: Float32Array;
  readonly toModes: Float32Array;
  readonly fromModes: Float32Array;
}

export const LATENT_COORDINATES = ['centre', 'toModes', 'fromModes'] as const;

/**
 * Uncorrelated modes of the latent vectors, strongest first, the first with a deviation of 1.
 * Measured `byVertices`, a distance between modes is to first order a distance between vertices,
 * so that the dynamics spend their effort where the user would see an error.
 */
export function latentCoordinates(
  workspace: Workspace,
  data: Dataset,
  byVertices: boolean,
): LatentCoordinates {
  const frames = data.train.spread(FRAMES);
  const centre = data.mean('latents', frames);
  const latent = centre.length;
  const centred = data.rows('latents', frames).map((value, at) => value - centre[at % latent]);
  const covariance = meanProducts(workspace, centred, centred, frames.length);
  let metric = Matrix.eye(latent);
  if (byVertices) {
    const shapes = toGraspFrame(
      data.rows('positions', frames),
      data.rows('anchorings', frames),
      frames.length,
    );
    const response = ridgeRegression(workspace, centred, shapes, frames.length, 1e-3);
    const flat = Float32Array.from(response.transpose().to1DArray());
    const byShape = meanProducts(workspace, flat, flat, response.columns);
    const gain = byShape.mmul(covariance).trace() / covariance.trace();
    if (gain > 0) metric = byShape.div(gain).add(metric.mul(FEATURE_SHARE));
  }
  const { values, vectors } = symmetricEigen(metric);
  const scaledAxes = (power: number): Matrix =>
    vectors.transpose().mulRowVector(values.map((value) => value ** power));
  const root = scaledAxes(0.5);
  const modes = symmetricEigen(root.transpose().mmul(covariance).mmul(root));
  const deviation = Math.sqrt(Math.max(modes.values[0], 1e-12));
  return {
    centre,
    toModes: Float32Array.from(root.mmul(modes.vectors.transpose()).div(deviation).to1DArray()),
    fromModes: Float32Array.from(
      modes.vectors.mmul(scaledAxes(-0.5).transpose()).mul(deviation).to1DArray(),
    ),
  };
}
