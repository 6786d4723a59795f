import { controlGroups } from '../../runtime/control-tracker.ts';
import type { Model, Rig } from '../../runtime/model.ts';
import { carriedBy, toGraspFrame } from '../../runtime/tracked-motion.ts';
import { DEFAULT_THICKNESS } from '../../scene/cloth.ts';
import { restPoses } from '../../scene/grasps/grasp-poses.ts';
import type { Dataset, Field } from '../data/dataset.ts';
import { encodeSequence, frameRows, prepareSequence } from '../data/prepared-sequence.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import type { Learner } from './learner.ts';
import type { TrainingRun } from './run.ts';

/** Shares of the range seen in training that are added on either side of it. */
const LATENT_MARGIN = 0.25;
const CONTROL_MARGIN = 0.1;
const ROUNDING = 1e-5;
const UNBOUNDED = 1e30;

/** All that the runtime needs, from the trained networks. */
export function assembleModel(
  run: TrainingRun,
  learner: Learner,
  dynamics: TrainableDynamics,
): Model {
  const { mesh, grasps, frameRate, thickness = DEFAULT_THICKNESS } = run.cloth;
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
    frameRate,
    thickness,
    material: learner.energy && run.cloth.material,
    warp: learner.energy && run.cloth.warp,
    integrator: learner.energy && run.cloth.integrator,
    training: settings,
    embedding,
    dynamics: {
      ...dynamics.weights(),
      latentBounds: latentBounds(data),
      controlBounds: controlBounds(data, rig),
    },
    startShape: run.startShape,
    restLatent: encodeSequence(space, rig, embedding, settings.latent, atRest),
    meanShape: meanShape(run, data),
  };
}

function extremes(data: Dataset, field: Field): [least: Float32Array, most: Float32Array] {
  const frames = data.train.starts();
  const least = data.row(field, frames[0], -1).slice();
  const most = least.slice();
  for (const frame of frames) {
    data.row(field, frame).forEach((value, at) => {
      least[at] = Math.min(least[at], value);
      most[at] = Math.max(most[at], value);
    });
  }
  return [least, most];
}

function widened(least: Float32Array, most: Float32Array, margins: Float32Array): Float32Array {
  return Float32Array.of(
    ...least.map((value, at) => value - margins[at]),
    ...most.map((value, at) => value + margins[at]),
  );
}

function latentBounds(data: Dataset): Float32Array {
  const [least, most] = extremes(data, 'latents');
  return widened(
    least,
    most,
    most.map((value, at) => LATENT_MARGIN * (value - least[at])),
  );
}

/** A group shares one margin, so that a tremor along an unused direction raises no alarm. */
function controlBounds(data: Dataset, rig: Rig): Float32Array {
  const [least, most] = extremes(data, 'controls');
  const margins = new Float32Array(least.length);
  for (const { name, members } of controlGroups(rig)) {
    const range = Math.max(...members.map((at) => most[at] - least[at]));
    const matters = rig.obstacles.length > 0 || (name !== 'heading' && name !== 'position');
    for (const at of members) margins[at] = matters ? CONTROL_MARGIN * range + ROUNDING : UNBOUNDED;
  }
  return widened(least, most, margins);
}

function meanShape({ cloth, sequences }: TrainingRun, data: Dataset): Float32Array {
  const boundaryConditions = new Map(
    [...data.sequences.keys()].map((at) => [at, carriedBy(cloth, sequences[at].track)]),
  );
  const frames = data.train.starts();
  const sums = new Float64Array(cloth.mesh.positions.length);
  for (const ref of frames) {
    const all = boundaryConditions.get(ref.sequence) as Float32Array;
    const boundaryCondition = frameRows(all, sequences[ref.sequence].track.frameCount, ref.frame);
    toGraspFrame(data.row('positions', ref), boundaryCondition, 1).forEach(
      (value, at) => (sums[at] += value),
    );
  }
  return Float32Array.from(sums, (sum) => sum / frames.length);
}
