import { PAPER_DATASETS, type PaperDataset } from '../examples/paper-examples.ts';
import type { PresetName } from '../learn/settings.ts';
import type { Changes, Scale } from './scales.ts';

/** A dataset at one size. It is one project. */
export interface Subject {
  /** The project's name, such as `paper-sheet-33`. */
  readonly name: string;
  readonly dataset: PaperDataset;
  readonly resolution: number;
}

/** One model to train and score. */
export interface Trial {
  readonly subject: Subject;
  /** Its name in the project. */
  readonly model: string;
  readonly preset: PresetName;
  readonly settings: Changes;
}

/** The usual λ_ephys. It was chosen on other motions than the datasets'. */
export const PHYSICS_WEIGHT = 5;

/**
 * The `paper` preset, at about a third of the cost: the physics losses need not decode the two
 * earlier frames, and there is one convolution.
 */
const RECIPE: Changes = { history: 'reference', convolutions: 1, 'loss.ephys': PHYSICS_WEIGHT };
/** `auto` chooses by a race, and the result would depend on its winner. */
const BACKEND: Changes = { backend: 'wasm' };

export function subjectOf(scale: Scale, name: string, resolution?: number): Subject {
  const dataset = PAPER_DATASETS.find((candidate) => candidate.name === name) as PaperDataset;
  resolution ??= scale[dataset.shape].resolution;
  return { name: `${name}-${resolution}`, dataset, resolution };
}

/** The first `stages` stages of the recipe. Trials with the same settings get the same name. */
export function recipeTrial(
  scale: Scale,
  subject: Subject,
  changes: Changes = {},
  stages: 0 | 1 | 2 | 3 = 1,
): Trial {
  const steps = Object.entries(scale.steps).map(([stage, count], at) => [
    `steps.${stage}`,
    at < stages ? count : 0,
  ]);
  const differences = Object.entries(changes).filter(([key, value]) => RECIPE[key] !== value);
  return {
    subject,
    model: [
      stages > 0 ? `stage ${stages}` : 'PCA',
      ...differences.map((pair) => pair.join('=')),
    ].join(' '),
    preset: 'paper',
    settings: { ...BACKEND, ...RECIPE, ...scale.network, ...Object.fromEntries(steps), ...changes },
  };
}

/** A preset as it ships, with its own split. */
export function presetTrial(scale: Scale, subject: Subject, preset: PresetName): Trial {
  return {
    subject,
    model: preset,
    preset,
    settings: { ...BACKEND, ...scale.network, ...scale.presets },
  };
}
