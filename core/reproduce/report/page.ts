// The report: one HTML file that needs no script and no other file.
import { PAPER_FRAME_RATE } from '../../examples/paper-examples.ts';
import type { Results } from '../results.ts';
import type { Scale } from '../scales.ts';
import type { Verdict } from '../verdicts.ts';
import { latentSection, poseSection, robotSection, timeSection } from './application-sections.ts';
import { errorChart } from './charts.ts';
import { clothFigure } from './cloth-figure.ts';
import { comparisonSection, subjectTitle } from './comparison-tables.ts';
import { figure, gallery, type Markup, markup, table, whole } from './markup.ts';

const STYLE = markup`
  body { font: 15px/1.5 system-ui, sans-serif; color: #1c2127; max-width: 78rem; margin: 2rem auto; padding: 0 1rem; }
  h2 { margin: 2.2rem 0 0; }
  p { max-width: 54rem; }
  .scrolls { overflow-x: auto; }
  table { border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
  th, td { padding: 2px 9px; }
  td { white-space: nowrap; }
  tbody { border-top: 1px solid #c8cdd4; }
  .words { text-align: left; }
  .number { text-align: right; }
  .better { color: #00609a; }
  .worse { color: #b04400; }
  .gallery { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0; align-items: end; }
  figure { margin: 0; width: 12.5rem; }
  figure:has(.chart) { width: 22rem; font-size: 11px; }
  figcaption { font-size: 12.5px; color: #525a66; text-align: center; }`;

function summary(verdicts: readonly Verdict[]): Markup {
  const rows = verdicts.map(({ aim, found, published = '', met }) => [
    aim,
    met ? 'met' : markup`<strong class="worse">missed</strong>`,
    found,
    published,
  ]);
  return table(['Aim', 'Verdict', 'Selvage', 'The paper'], [rows], 2);
}

function datasetSection(results: Results): Markup {
  const pictures = results.comparisons.physicsLoss.map(({ subject }) => {
    const facts = results.subjects[subject];
    const caption = `${subjectTitle(results, subject)}, ${whole(facts.frames)} frames`;
    return clothFigure({ ...facts, positions: facts.picture }, caption);
  });
  const missed = Object.values(results.subjects).reduce(
    (sum, subject) => sum + subject.unconverged,
    0,
  );
  return markup`<h2>Datasets</h2>
    <p>Vertex counts are in brackets. Reference frames that missed the force tolerance: ${missed}.</p>
    ${gallery(pictures)}`;
}

export function reportPage(results: Results, verdicts: readonly Verdict[], scale: Scale): string {
  const { embedding, dynamics, joint } = scale.steps;
  const overTime = errorChart(results.errorOverTime, PAPER_FRAME_RATE);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Selvage: a reproduction of Tan et al.</title><style>${STYLE}</style></head>
<body><main><h1>A reproduction of Tan et al., at the ${scale.name} scale</h1>
<p>Tan, Pan, Gao and Manocha: <cite>Realtime Simulation of Thin-Shell Deformable Materials using CNN-Based
Mesh Embedding</cite>. Of every 17 frames, 12 train and 5 test. The three stages, where they run, take
${whole(embedding)}, ${whole(dynamics)} and ${whole(joint)} steps. Each Δ is the change from the first row of
its group, and below zero is better. The paper's data and units are not public, so only its Δ can be compared.</p>
${summary(verdicts)}
${datasetSection(results)}
${(['physicsLoss', 'seeds', 'weights', 'resolutions', 'dynamics', 'wholeSequences'] as const).map((name) => comparisonSection(results, name))}
${gallery(figure(overTime, 'M_rms along the unseen sequence'))}
${comparisonSection(results, 'fullyConnected')}
${[timeSection, latentSection, poseSection, robotSection].map((section) => section(results))}
</main></body></html>
`.text;
}
