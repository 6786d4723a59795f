import { type Command, InvalidArgumentError } from 'commander';
import { evaluate } from '../../jobs/models/evaluate.ts';
import type { Evaluation } from '../../learn/evaluation/evaluate.ts';
import { comparisonRows } from '../../metrics/comparison.ts';
import { scoreText } from '../../metrics/score-text.ts';
import { Project } from '../../project/project.ts';
import { errorOverTimeTable } from '../error-over-time.ts';
import { inForeground } from '../foreground.ts';
import { addCommand, type OutputOptions, printResult, warn, warnIfOutOfDate } from '../output.ts';

const ROWS = [
  ['embedding', 'embedding'],
  ['shortRollout', 'short rollout'],
  ['longRollout', 'long rollout'],
  ['meanShape', 'mean shape'],
] as const;

interface Options extends OutputOptions {
  readonly model: string;
  readonly rivalSeconds?: number;
}

function row(label: string, cells: readonly string[]): string {
  return (label.padEnd(14) + cells.map((cell) => cell.padStart(12)).join('')).trimEnd();
}

function metricsTable(evaluation: Evaluation): string {
  const scores = ROWS.map(([key, label]) => {
    const { rms, sted, phys } = evaluation[key];
    return row(label, [rms, sted, phys].map(scoreText));
  });
  return [row('', ['rms (mm)', 'sted', 'phys']), ...scores].join('\n');
}

function rivalsTable(evaluation: Evaluation): string {
  const rows = comparisonRows(evaluation).map((one) => {
    const { title, whole, settled, distance, strain, hingeAngle, msPerFrame } = one;
    const cells = [whole, settled, distance, strain && 100 * strain, hingeAngle, msPerFrame];
    return row(
      title.toLowerCase(),
      cells.map((cell) => (cell === undefined ? '' : scoreText(cell))),
    );
  });
  return [
    `${row('', ['whole'])}    ${'-- after settling '.padEnd(44, '-')}`,
    row('', ['rms (mm)', 'rms (mm)', 'mean (mm)', 'strain (%)', 'hinge (°)', 'ms a frame']),
    ...rows,
  ].join('\n');
}

function verdictText({ verdict, coarse, referenceSpread }: Evaluation): string {
  const isUnfinished = coarse?.isUnfinished || referenceSpread?.isUnfinished;
  const more = isUnfinished ? ['To simulate more of them, raise --rival-seconds.'] : [];
  return [verdict.text, ...verdict.notes, ...more].join('\n');
}

function parseSeconds(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, 0 or more.');
}

export function addEvaluate(program: Command): void {
  addCommand(program, 'evaluate', 'score a model on frames that it was not trained on')
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model to score')
    .option(
      '--rival-seconds <seconds>',
      'the processor time for each rival that needs simulation; 0 for none (default: 60)',
      parseSeconds,
    )
    .action((file: string, options: Options) =>
      Project.use(file, async (project) => {
        const evaluation = await inForeground(undefined, (context) =>
          evaluate(project, options.model, context, options),
        );
        warnIfOutOfDate(project, options.model);
        if (!evaluation.longRolloutIsUnseen) {
          warn('there is no test sequence, so the long rollout follows training motions.');
        }
        if (evaluation.embedding.phys === null) {
          warn("the imported frames' material is unknown, so there is no physics score.");
        }
        const overTime = errorOverTimeTable(evaluation, project.resolved().cloth.frameRate);
        const parts = [metricsTable(evaluation), overTime, rivalsTable(evaluation)];
        printResult(options, evaluation, [...parts, verdictText(evaluation)].join('\n\n'));
      }),
    );
}
