import type { DenseLayer } from '../../runtime/dense-layer.ts';
import type { Model, Rig } from '../../runtime/model.ts';
import { frameRows } from '../data/prepared-sequence.ts';
import { clothOfModel } from '../training/cloth-of-model.ts';
import type { TrainingRun } from '../training/run.ts';
import { controlBounds, latentBounds } from '../training/training-range.ts';
import type { Survey } from './given-data.ts';
import { knownShapes } from './known-shapes.ts';
import { frameCountOf, type ModalSequence, totalFrames } from './modal-sequence.ts';
import type { ModalNetwork } from './network.ts';
import type { ShapeBasis } from './shape-basis.ts';

/** The cloth sleeps once it has been slower than this, in m/s of M_rms, for so many seconds. */
const SLEEP = { speed: 0.006, seconds: 0.5 };
const MOST_LATENTS = 20_000;

export interface Trained {
  readonly rig: Rig;
  readonly basis: ShapeBasis;
  readonly network: ModalNetwork;
  readonly survey: Survey;
  readonly sequences: readonly ModalSequence[];
}

function* rowsOf(
  sequences: readonly ModalSequence[],
  field: 'modes' | 'controls',
  stride: number = 1,
): Generator<Float32Array> {
  for (const [index, sequence] of sequences.entries()) {
    const count = frameCountOf(sequence);
    // All open alike, so the same frames of each would leave gaps in the opening.
    for (let frame = index % stride; frame < count; frame += stride)
      yield frameRows(sequence[field], count, frame);
  }
}

function applied({ weights, bias }: DenseLayer, input: Float32Array): Float32Array {
  return bias.map((sum, column) => {
    for (let row = 0; row < input.length; row++)
      sum += input[row] * weights[row * bias.length + column];
    return sum;
  });
}

/** All that the runtime needs, but for the folds. */
export function assembleModel(run: TrainingRun, trained: Trained): Model {
  const { rig, basis, network, survey, sequences } = trained;
  const { frameRate } = run.cloth;
  const modal = basis.forRuntime(rig.anchor);
  const stride = Math.ceil(totalFrames(sequences) / MOST_LATENTS);
  const latents = Array.from(rowsOf(sequences, 'modes', stride), (modes) =>
    applied(modal.toLatent, modes),
  );
  const restLatent = modal.toLatent.bias;
  return {
    ...rig,
    ...clothOfModel(run),
    embedding: modal.embedding,
    dynamics: {
      kind: 'sleeping-mlp',
      ...network.weights(modal),
      stillness: modal.scales.map((scale) => (scale * frameRate) / SLEEP.speed),
      patience: Math.ceil(SLEEP.seconds * frameRate),
      latentBounds: latentBounds([restLatent, ...latents]),
      controlBounds: controlBounds(rowsOf(sequences, 'controls'), rig),
    },
    knownShapes: knownShapes([restLatent, ...latents], modal.scales),
    restLatent,
    meanShape: survey.meanShape,
  };
}
