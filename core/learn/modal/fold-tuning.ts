// A weak tie lets the cloth take all its length back, but in a large fold that may be the wrong one.
// A strong tie keeps it near the prediction, and leaves it short. Which is better depends on the scene.
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import { DeformationGauge } from '../../metrics/deformation-gauge.ts';
import { sumOfSquaredErrors } from '../../metrics/rms.ts';
import { ClothBatch } from '../../runtime/cloth-batch.ts';
import { createEngine } from '../../runtime/engine.ts';
import type { Model } from '../../runtime/model.ts';
import { posesAt } from '../../scene/grasps/grasp-poses.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { startOnTrack } from '../../scene/starts/start.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import type { Span } from '../data/split.ts';
import type { ReferenceSequence, TrainingRun } from '../training/run.ts';
import { ownStartOf } from './given-data.ts';

/** The tie of all the vertices together, as a share of one edge's stiffness. The weakest comes first. */
const WHOLE_TIES = [0.5, 2, 8];
/** As a multiple of the reference's. */
const MOST_STRAIN = 2;
const MOST = { spans: 2, frames: 600 };

interface Trial {
  readonly model: Model;
  squares: number;
  strain: number;
  referenceStrain: number;
}

function play(trial: Trial, sequence: ReferenceSequence, frames: Float64Array, span: Span): void {
  const { track } = sequence;
  const gauge = new DeformationGauge(trial.model.mesh);
  const rollout = new ClothBatch(createEngine(trial.model), 1);
  const start = ownStartOf(sequence, frames);
  rollout.reset(start && startOnTrack(start, track));
  for (let frame = 1; frame < Math.min(span.end, span.start + MOST.frames); frame++) {
    rollout.advance(posesAt(track, frame), closedAt(track, frame));
    if (frame < span.start) continue;
    const [learned, reference] = [rollout.decode(), frameRows(frames, track.frameCount, frame)];
    trial.squares += sumOfSquaredErrors(learned, reference);
    trial.strain += gauge.strain(learned);
    trial.referenceStrain += gauge.strain(reference);
  }
}

/** Of the ties that keep the cloth's lengths on the held-out frames, takes the one with the least error. */
export async function withFolds(
  model: Model,
  lengths: Float32Array,
  { sequences, settings }: TrainingRun,
  heldOut: readonly Span[],
  pause: () => Promise<void>,
): Promise<Model> {
  if (settings.folds === 0) return model;
  const trials = WHOLE_TIES.map((whole): Trial => {
    const folds = {
      lengths,
      tie: whole / vertexCount(model.mesh),
      memory: 1,
      passes: settings.folds,
    };
    return { model: { ...model, folds }, squares: 0, strain: 0, referenceStrain: 0 };
  });
  for (const span of heldOut.slice(0, MOST.spans)) {
    const sequence = sequences[span.sequence];
    const frames = sequence.loadFrames();
    for (const trial of trials) {
      play(trial, sequence, frames, span);
      await pause();
    }
  }
  const sound = trials.filter((one) => one.strain <= MOST_STRAIN * one.referenceStrain);
  return (sound.toSorted((a, b) => a.squares - b.squares).at(0) ?? trials[0]).model;
}
