// The tables of docs/reference/reproduction.md, from the results.json of `selvage reproduce`.
import type { RetrievalScore } from '../core/metrics/retrieval.ts';
import { POLICY_NAMES, sequenceTimes } from '../core/reproduce/report/application-sections.ts';
import { subjectTitle } from '../core/reproduce/report/comparison-tables.ts';
import { figures, whole } from '../core/reproduce/report/markup.ts';
import type { ComparedRow, Results } from '../core/reproduce/results.ts';
import { ROBOT_POLICIES } from '../core/reproduce/robot-results.ts';
import { percent } from '../core/reproduce/verdicts.ts';

type Table = [headings: string[], ...rows: string[][]];

const CHANGES = ['M_phys', "The paper's", 'M_rms', "The paper's"];

function changes({ change, publishedChange }: ComparedRow): string[] {
  return [change?.phys, publishedChange?.phys, change?.rms, publishedChange?.rms].map((share) =>
    typeof share === 'number' ? percent(share) : '',
  );
}

function tablesOf(results: Results): Table[] {
  const { comparisons, subjects, latentMaps, robot } = results;
  const { physicsLoss, weights, resolutions, dynamics, fullyConnected } = comparisons;
  const others = (groups: typeof weights, first: number, note: string = ''): string[][] =>
    groups.flatMap(({ subject, rows }) =>
      rows
        .slice(first)
        .map((row) => [`${subjectTitle(results, subject)}: ${row.method}${note}`, ...changes(row)]),
    );
  const ranking = ({ ndcg, chance }: RetrievalScore): string =>
    `${ndcg.toFixed(2)} (${chance.toFixed(2)})`;
  return [
    [
      ['Dataset', 'Vertices', 'λ_ephys', ...CHANGES],
      ...physicsLoss.map(({ subject, rows: [, row] }) => [
        subjects[subject].title,
        whole(subjects[subject].vertices),
        row.method.replace('λ_ephys = ', ''),
        ...changes(row),
      ]),
    ],
    [
      ['Comparison', ...CHANGES],
      ...others(physicsLoss, 2),
      ...others([...weights, ...resolutions, ...dynamics], 1),
      ...others(fullyConnected, 1, ', fully connected'),
    ],
    [
      ['Dataset', 'Frames', 'Learned', 'Reference', 'Speed-up', "The paper's"],
      ...sequenceTimes(results).map(({ title, frames, learned, reference, publishedSpeedUp }) => [
        title,
        whole(frames),
        ...[learned, reference].map((seconds) => `${figures(seconds)} s`),
        ...[reference / learned, publishedSpeedUp].map((ratio) => `${figures(ratio)}×`),
      ]),
    ],
    [
      [
        'Dataset',
        "The paper's",
        'Among test frames',
        'Unseen frames among training frames',
        'The same, first 10',
      ],
      ...latentMaps.map(({ subject, publishedNdcg, testFrames, unseenFrames }) => [
        subjects[subject].title,
        publishedNdcg.toFixed(2),
        ...[testFrames.whole, unseenFrames.whole, unseenFrames.atCutoff].map(ranking),
      ]),
    ],
    [
      ['Task', ...ROBOT_POLICIES.map((policy) => POLICY_NAMES[policy])],
      ...robot.tasks.map(({ task, policies }) => [
        task[0].toUpperCase() + task.slice(1),
        ...ROBOT_POLICIES.map((policy) => {
          const { mean, deviation } = policies[policy].score;
          return `${mean.toFixed(1)} ± ${deviation.toFixed(1)}`;
        }),
      ]),
    ],
  ];
}

/** Replaces each table, which is known by its first two headings. The sentences stay as they are. */
export function withTables(page: string, results: Results): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  return tablesOf(results).reduce((text, [headings, ...rows]) => {
    const old = new RegExp(`^\\| ${headings[0]} +\\| +${headings[1]} +\\|.*\\n(\\|.*\\n)+`, 'm');
    if (!old.test(text)) throw new Error(`The page has no table of ${headings.join(', ')}.`);
    const alignment = headings.map((_, at) => (at === 0 ? '---' : '--:'));
    return text.replace(old, () => [headings, alignment, ...rows].map(line).join(''));
  }, page);
}
