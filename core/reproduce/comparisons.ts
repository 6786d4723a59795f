// Which models are set beside which. Nothing is run here.
import { PAPER_DATASETS } from '../examples/paper-examples.ts';
import * as published from './published.ts';
import type { PublishedScores } from './published.ts';
import type { Changes, Scale } from './scales.ts';
import {
  PHYSICS_WEIGHT,
  presetTrial,
  recipeTrial,
  type Subject,
  subjectOf,
  type Trial,
} from './trial.ts';

export interface PlannedRow {
  readonly method: string;
  readonly trial: Trial;
  /** Which of the trial's scores the row shows. `sparseComponents` takes only its features and size. */
  readonly score: 'sparseComponents' | 'embedding' | 'shortRollout' | 'longRollout' | 'meanShape';
  readonly published?: PublishedScores;
}

/** Rows on one subject. The first is the baseline of the others. */
export type PlannedGroup = readonly PlannedRow[];

export type ComparisonName =
  | 'physicsLoss'
  | 'seeds'
  | 'weights'
  | 'resolutions'
  | 'dynamics'
  | 'wholeSequences'
  | 'fullyConnected';

export const SHEET = 'paper-sheet';
export const HOLES = 'paper-sheet-holes';
export const BALL = 'paper-ball';

const NO_PHYSICS: Changes = { 'loss.ephys': 0 };
const POSITIONS: Changes = { features: 'positions' };
/**
 * As in the `compact` preset, an MLP makes the decoder more than a linear map. At the usual rate
 * this network ends worse than the PCA that it starts from, with or without the physics loss.
 */
const FULLY_CONNECTED: Changes = { ...POSITIONS, expansion: 16, 'rate.embedding': 4e-4 };
/** The paper's MLP, with its output scaled to one frame's change and not to the whole latent vector. */
const INCREMENT: Changes = { dynamics: 'increment' };
const WEIGHTS = [0.1, 0.5, 1, PHYSICS_WEIGHT, 4 * PHYSICS_WEIGHT];
const SEEDS = [1, 2, 3];
const DYNAMICS_ROWS = [
  ['no L_mphys', { 'loss.mphys': 0 }, 2],
  ['with L_mphys', {}, 2],
  ['after stage 3', {}, 3],
] as const;

export type Plan = Record<ComparisonName, PlannedGroup[]>;

/** The ten datasets, at the sizes at which they are compared. */
export function tenSubjects(scale: Scale): Subject[] {
  return PAPER_DATASETS.map(({ name }) =>
    subjectOf(scale, name, name === HOLES ? scale.resolutions.full : undefined),
  );
}

/** `chosenWeights` has λ_ephys for each of the ten, by the subject's name. */
export function planComparisons(
  scale: Scale,
  chosenWeights: Readonly<Record<string, number>> = {},
): Plan {
  const { small, full } = scale.resolutions;
  const subject = (name: string, resolution?: number): Subject =>
    subjectOf(scale, name, resolution);
  const embedding = (
    method: string,
    trial: Trial,
    published: PublishedScores | undefined,
  ): PlannedRow => ({ method, trial, score: 'embedding', published });
  const pair = (
    on: Subject,
    paper?: { without: PublishedScores; with: PublishedScores },
    changes: Changes = {},
    note: string = '',
  ): PlannedRow[] => [
    embedding(
      `No physics loss${note}`,
      recipeTrial(scale, on, { ...changes, ...NO_PHYSICS }),
      paper?.without,
    ),
    embedding(`Physics loss${note}`, recipeTrial(scale, on, changes), paper?.with),
  ];
  const weighted = (on: Subject, weight: number, paper?: PublishedScores): PlannedRow =>
    embedding(`λ_ephys = ${weight}`, recipeTrial(scale, on, { 'loss.ephys': weight }), paper);
  const stagesOf = (name: string, network: string, kind: Changes): PlannedRow[] =>
    DYNAMICS_ROWS.map(([method, changes, stages], at) => ({
      method: `${network}, ${method}`,
      trial: recipeTrial(scale, subject(name), { ...kind, ...changes }, stages),
      score: 'shortRollout',
      published: published.DYNAMICS[name][at],
    }));
  const sheet = subject(SHEET);
  const sparse = (method: string, features: Changes, paper: PublishedScores): PlannedRow => ({
    method,
    trial: recipeTrial(scale, sheet, features, 0),
    score: 'sparseComponents',
    published: paper,
  });
  const withoutPhysics = (method: string, kind: Changes): PlannedRow => ({
    method,
    trial: recipeTrial(scale, sheet, { ...kind, 'loss.mphys': 0 }, 2),
    score: 'shortRollout',
  });
  const smallSheet = subject(SHEET, small);
  const best = presetTrial(scale, smallSheet, 'best');

  return {
    physicsLoss: tenSubjects(scale).map((on) => {
      const paper = published.EMBEDDINGS[on.dataset.name];
      const weight = chosenWeights[on.name] ?? PHYSICS_WEIGHT;
      const bare = recipeTrial(scale, on, { ...NO_PHYSICS, 'loss.vert': 0 });
      return [
        pair(on, paper)[0],
        weighted(on, weight, paper.with),
        ...(paper.noVertexLoss
          ? [embedding('No physics or vertex loss', bare, paper.noVertexLoss)]
          : []),
      ];
    }),
    seeds: SEEDS.map((seed) =>
      pair(smallSheet, undefined, seed === 1 ? {} : { seed }, `, seed ${seed}`),
    ),
    weights: [
      [
        pair(sheet, published.EMBEDDINGS[SHEET])[0],
        ...WEIGHTS.map((weight) => weighted(sheet, weight, published.WEIGHTS[weight])),
        sparse('Neumann et al.', POSITIONS, published.OLDER_BASELINES.positions),
        sparse('Huang et al.', {}, published.OLDER_BASELINES.acap),
        embedding('PCA of positions', recipeTrial(scale, sheet, POSITIONS, 0), undefined),
        embedding('PCA of ACAP features', recipeTrial(scale, sheet, {}, 0), undefined),
      ],
    ],
    resolutions: [
      pair(smallSheet, published.RESOLUTIONS.small),
      pair(sheet, published.RESOLUTIONS.usual),
      pair(subject(SHEET, full), published.EMBEDDINGS[SHEET]),
    ],
    dynamics: [
      [withoutPhysics('Plain MLP', {}), withoutPhysics('Increment MLP', INCREMENT)],
      ...[SHEET, HOLES].map((name) => stagesOf(name, 'Increment MLP', INCREMENT)),
      stagesOf(SHEET, 'Residual MLP', { dynamics: 'residual' }),
    ],
    wholeSequences: [
      [
        { method: 'Mean shape', trial: best, score: 'meanShape' },
        { method: 'paper', trial: presetTrial(scale, smallSheet, 'paper'), score: 'longRollout' },
        { method: 'best', trial: best, score: 'longRollout' },
      ],
    ],
    fullyConnected: [SHEET, HOLES].map((name) =>
      pair(subject(name), published.FULLY_CONNECTED[name], FULLY_CONNECTED),
    ),
  };
}
