import * as tf from '@tensorflow/tfjs';
import { Matrix } from 'ml-matrix';
import { meanProducts } from '../../linalg/least-squares.ts';
import { symmetricEigen } from '../../linalg/pca.ts';
import { Random } from '../../linalg/random.ts';
import { makeTensor, valuesOf } from '../backend/tensors.ts';
import { meanSquaredError } from '../layers/operations.ts';
import { decodePositions, type Learner } from '../training/learner.ts';

const FRAMES = 3000;
const PROBES = 1536;
const PROBES_AT_ONCE = 32;
/** Keeps some weight on wrinkles, which move the latent vector more than they move vertices. */
const FEATURE_SHARE = 0.1;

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
export function latentCoordinates(learner: Learner, byVertices: boolean): LatentCoordinates {
  const { data } = learner;
  const { workspace } = learner.space;
  const frames = data.train.spread(FRAMES);
  const centre = data.mean('latents', frames);
  const latent = centre.length;
  const centred = data.rows('latents', frames).map((value, at) => value - centre[at % latent]);
  const covariance = meanProducts(workspace, centred, centred, frames.length);
  let metric = Matrix.eye(latent);
  if (byVertices) {
    const byShape = decoderMetric(learner, latent);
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

/** The mean of JᵀJ, up to a factor, for the Jacobian J from latent vectors to vertices. */
function decoderMetric(learner: Learner, latent: number): Matrix {
  const { data, space, settings } = learner;
  const random = Random.forStream(settings.seed, 5);
  const probes = new Float32Array(PROBES * latent);
  for (let first = 0; first < PROBES; first += PROBES_AT_ONCE) {
    const frames = data.train.sample(random, PROBES_AT_ONCE);
    tf.tidy(() => {
      // The gradient of the distance to a randomly displaced copy is Jᵀ times the displacement.
      const distance = (latents: tf.Tensor): tf.Tensor => {
        const positions = decodePositions(learner, latents, frames, 0);
        const displaced = makeTensor(positions.shape, (out) => {
          const decoded = valuesOf(positions);
          for (let at = 0; at < out.length; at++) out[at] = decoded[at] + random.uniform() - 0.5;
        });
        return tf.mul(meanSquaredError(positions, displaced), positions.size);
      };
      probes.set(valuesOf(tf.grad(distance)(data.batch('latents', frames))), first * latent);
    });
  }
  return meanProducts(space.workspace, probes, probes, PROBES);
}
