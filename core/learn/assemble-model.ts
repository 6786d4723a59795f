import { encodeFeatures } from '../runtime/encoder.ts';
import { GraspTracker } from '../runtime/grasp-tracker.ts';
import type { Model } from '../runtime/model.ts';
import { toGraspFrame, trackMotion } from '../runtime/tracked-motion.ts';
import type { Dataset, Field } from './dataset.ts';
import type { DynamicsNetwork } from './dynamics-network.ts';
import type { Learner } from './losses.ts';
import { frameRows } from './prepared-sequence.ts';
import type { TrainingRun } from './run.ts';

/** Shares of the range seen in training that are added on either side of it. */
const LATENT_MARGIN = 0.25;
const CONTROL_MARGIN = 0.1;

/** All that the runtime needs, from the trained networks. */
export function assembleModel(run: TrainingRun, learner: Learner, network: DynamicsNetwork): Model {
  const { mesh, grasps, frameRate } = run.cloth;
  const { settings, data, space } = learner;
  const embedding = learner.autoencoder.weights();
  const { anchoring } = new GraspTracker(run.cloth, settings.frame);
  const restFeatures = space.featuresOf(toGraspFrame(mesh.positions, anchoring, 1));
  return {
    mesh,
    grasps,
    frameRate,
    features: settings.features,
    frame: settings.frame,
    training: settings,
    embedding,
    dynamics: {
      ...network.weights(),
      latentBounds: bounds(data, 'latents', LATENT_MARGIN),
      controlBounds: bounds(data, 'controls', CONTROL_MARGIN),
    },
    restLatent: encodeFeatures(space, embedding, settings.latent, restFeatures),
    meanShape: meanShape(run, data),
  };
}

function bounds(data: Dataset, field: Field, margin: number): Float32Array {
  const frames = data.train.starts();
  const least = data.row(field, frames[0], -1).slice();
  const most = least.slice();
  for (const frame of frames) {
    data.row(field, frame).forEach((value, at) => {
      least[at] = Math.min(least[at], value);
      most[at] = Math.max(most[at], value);
    });
  }
  const widened = (from: Float32Array, other: Float32Array): Float32Array =>
    from.map((value, at) => value + margin * (value - other[at]));
  return Float32Array.from([...widened(least, most), ...widened(most, least)]);
}

function meanShape({ cloth, sequences }: TrainingRun, data: Dataset): Float32Array {
  const tracker = new GraspTracker(cloth, 'grasps');
  const anchorings = new Map(
    [...data.sequences.keys()].map((at) => [
      at,
      trackMotion(tracker, sequences[at].track).anchorings,
    ]),
  );
  const frames = data.train.starts();
  const sums = new Float64Array(cloth.mesh.positions.length);
  for (const ref of frames) {
    const all = anchorings.get(ref.sequence) as Float32Array;
    const anchoring = frameRows(all, sequences[ref.sequence].track.frameCount, ref.frame);
    toGraspFrame(data.row('positions', ref), anchoring, 1).forEach(
      (value, at) => (sums[at] += value),
    );
  }
  return Float32Array.from(sums, (sum) => sum / frames.length);
}
