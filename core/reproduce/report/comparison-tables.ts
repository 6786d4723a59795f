import type { ComparisonName } from '../comparisons.ts';
import { CANDIDATE_WEIGHTS, MOST_VALIDATION_COST } from '../physics-weight.ts';
import type { Change, ComparedGroup, Results } from '../results.ts';
import { PHYSICS_WEIGHT } from '../trial.ts';
import { percent } from '../verdicts.ts';
import { type Content, figures, type Markup, markup, table, whole } from './markup.ts';

const SECTIONS: Record<ComparisonName, readonly [title: string, note: string]> = {
  physicsLoss: [
    'The physics loss',
    `Test frames, encoded and decoded. λ_ephys is the first of ${CANDIDATE_WEIGHTS.join(', ')} that makes the validation frames' M_rms at most ${100 * MOST_VALIDATION_COST}% worse, or else the last.`,
  ],
  seeds: [
    'Three seeds',
    `The same on the smallest sheet. From here on λ_ephys is ${PHYSICS_WEIGHT}.`,
  ],
  weights: [
    'Weights, and the older baselines',
    'Each has as many dimensions as the network. Neumann et al. take sparse localised components of positions, and Huang et al. of deformation gradients.',
  ],
  resolutions: ['Resolutions', 'The same scene on three meshes.'],
  dynamics: [
    'The latent MLP',
    "Of each five test frames, two are given and three predicted. The plain MLP predicts the latent vector, as the paper writes it, and the increment MLP predicts its change from the same inputs. The residual one is Selvage's, which corrects a linear model.",
  ],
  wholeSequences: [
    'Whole unseen sequences',
    'Two presets follow a motion that they never saw, from rest. The paper has no such test.',
  ],
  fullyConnected: ['A fully connected network', 'It embeds positions, with no ACAP features.'],
};

const HEADINGS = [
  ...['Dataset', 'Method', 'M_rms, mm', 'M_STED', 'M_phys, N²'],
  ...['rms', 'STED', 'phys'].map((metric) => `Δ ${metric}`),
  ...['rms', 'STED', 'phys'].map((metric) => `Paper's Δ ${metric}`),
];

function changeCells(change?: Change): Content[] {
  return [change?.rms, change?.sted, change?.phys].map((share) =>
    typeof share === 'number'
      ? markup`<span class="${share < 0 ? 'better' : 'worse'}">${percent(share)}</span>`
      : '',
  );
}

export function subjectTitle({ subjects }: Results, subject: string): string {
  return `${subjects[subject].title} (${whole(subjects[subject].vertices)})`;
}

export function comparisonSection(results: Results, name: ComparisonName): Markup {
  const rowsOf = ({ subject, rows }: ComparedGroup): Content[][] =>
    rows.map(({ method, scores, change, publishedChange }, at) => [
      at === 0 ? subjectTitle(results, subject) : '',
      method,
      ...[scores.rms, scores.sted, scores.phys].map(figures),
      ...changeCells(change),
      ...changeCells(publishedChange),
    ]);
  const groups = results.comparisons[name];
  const isPublished = groups.some(({ rows }) => rows.some((row) => row.publishedChange));
  const shown = (cells: Content[]): Content[] => (isPublished ? cells : cells.slice(0, -3));
  const [title, note] = SECTIONS[name];
  return markup`<h2>${title}</h2><p>${note}</p>
    ${table(
      shown(HEADINGS),
      groups.map((group) => rowsOf(group).map(shown)),
      2,
    )}`;
}
