import type { Model } from '../../runtime/model.ts';
import { restPoses } from '../../scene/grasps/grasp-poses.ts';
import type { Dataset, Field, TrainingSequence } from '../data/dataset.ts';
import { encodeSequence, prepareSequence } from '../data/prepared-sequence.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import { clothOfModel } from './cloth-of-model.ts';
import type { Learner } from './learner.ts';
import { MeanShape } from './mean-shape.ts';
import type { TrainingRun } from './run.ts';
import { controlBounds, latentBounds } from './training-range.ts';

/** All that the runtime needs, from the trained networks. */
export function assembleModel(
  run: TrainingRun,
  learner: Learner,
  dynamics: TrainableDynamics,
): Model {
  const { mesh, grasps } = run.cloth;
  const { settings, rig, data, space } = learner;
  const embedding = learner.autoencoder.weights();
  const atRest = prepareSequence(
    space,
    rig,
    { frameCount: 1, graspCount: grasps.length, poses: restPoses(rig) },
    run.startShape ?? mesh.positions,
  );
  return {
    ...rig,
    ...clothOfModel(run),
    embedding,
    dynamics: {
      ...dynamics.weights(),
      latentBounds: latentBounds(trainingRows(data, 'latents')),
      controlBounds: controlBounds(trainingRows(data, 'controls'), rig),
    },
    restLatent: encodeSequence(space, rig, embedding, settings.latent, atRest),
    meanShape: meanShape(run, data),
  };
}

/** Those of the training frames, and of the frame that the first of them follows. */
function trainingRows(data: Dataset, field: Field): Float32Array[] {
  const frames = data.train.starts();
  return [data.row(field, frames[0], -1), ...frames.map((frame) => data.row(field, frame))];
}

function meanShape({ cloth, sequences }: TrainingRun, data: Dataset): Float32Array {
  const mean = new MeanShape(cloth);
  for (const [index, spans] of Map.groupBy(data.train.spans, (span) => span.sequence)) {
    const { positions } = data.sequences.get(index) as TrainingSequence;
    mean.add(sequences[index].track, positions, spans);
  }
  return mean.value;
}
