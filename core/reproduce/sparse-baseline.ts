// The paper's two older baselines: the sparse localised components of Neumann et al. (2013) on
// positions, and those of Huang et al. (2014) on deformation gradients.
import { Workspace } from '../kernels/workspace.ts';
import { frameRows, prepareSequence } from '../learn/data/prepared-sequence.ts';
import { type Span, splitFrames } from '../learn/data/split.ts';
import type { ReferenceSequence } from '../learn/training/run.ts';
import { Scorecard, type Scores } from '../metrics/scorecard.ts';
import { FeatureSpace } from '../runtime/feature-space.ts';
import { decodeModel } from '../runtime/model-file.ts';
import type { Rig } from '../runtime/model.ts';
import type { Cloth } from '../scene/cloth.ts';
import { SparseComponents } from './sparse-components.ts';

/** The embedding's scores, had it been sparse components with this model's features and dimension. */
export function* scoreSparseComponents(
  bytes: Uint8Array,
  cloth: Cloth,
  sequences: readonly ReferenceSequence[],
): Generator<void, Scores> {
  const model = decodeModel(bytes);
  // Local components cannot carry a whole cloth about, so the method aligns its frames first.
  const rig: Rig = { ...model, frame: 'grasps' };
  const workspace = new Workspace();
  const space = new FeatureSpace(workspace, rig, rig.features);
  const { train, test } = splitFrames(sequences, 'frames');
  const used = [...new Set([...train, ...test].map(({ sequence }) => sequence))];
  const loaded = new Map(
    used.map((index) => {
      const frames = sequences[index].loadFrames();
      return [index, { frames, ...prepareSequence(space, rig, sequences[index].track, frames) }];
    }),
  );
  type Loaded = NonNullable<ReturnType<typeof loaded.get>>;
  const rows = <Field extends 'frames' | 'features' | 'boundaryConditions'>(
    field: Field,
    { sequence, start, end }: Span,
  ): Loaded[Field] => {
    const source = loaded.get(sequence) as Loaded;
    return frameRows(source[field], source.frameCount, start, end);
  };
  const featuresOf = (spans: readonly Span[]): Float32Array => {
    const parts = spans.map((span) => rows('features', span));
    const joined = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0));
    parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
    return joined;
  };

  const training = featuresOf(train);
  const frames = training.length / space.featureSize;
  const components = new SparseComponents(cloth.mesh, training, frames, model.restLatent.length);
  yield* components.fit();

  const scorecard = new Scorecard(cloth);
  let decoded = components.reconstruct(featuresOf(test));
  for (const span of test) {
    const length = span.end - span.start;
    const features = workspace.copy(Float32Array, decoded.subarray(0, length * space.featureSize));
    const conditions = workspace.copy(Float32Array, rows('boundaryConditions', span));
    const positions = workspace.reserve(Float32Array, length * space.positionSize);
    space.reconstruction.apply(features, conditions, positions);
    const within = { track: sequences[span.sequence].track, start: span.start };
    scorecard.add(positions, rows('frames', span), 0, within);
    decoded = decoded.subarray(features.length);
    workspace.free(features, conditions, positions);
    yield;
  }
  return scorecard.scores;
}
