import type { Command } from 'commander';
import { evaluate } from '../../jobs/models/evaluate.ts';
import type { Evaluation } from '../../learn/evaluation/evaluate.ts';
import { Project } from '../../project/project.ts';
import { errorOverTimeTable } from '../error-over-time.ts';
import {
  addCommand,
  type OutputOptions,
  printResult,
  rounded,
  warn,
  warnIfOutOfDate,
} from '../output.ts';

const ROWS = [
  ['embedding', 'embedding'],
  ['shortRollout', 'short rollout'],
  ['longRollout', 'long rollout'],
  ['meanShape', 'mean shape'],
] as const;

function table(evaluation: Evaluation): string {
  const row = (label: string, cells: string[]): string =>
    label.padEnd(14) + cells.map((cell) => cell.padStart(12)).join('');
  const scores = ROWS.map(([key, label]) => {
    const { rms, sted, phys } = evaluation[key];
    return row(
      label,
      [rms, sted, phys].map((score) => (score === null ? 'n/a' : rounded(score))),
    );
  });
  return [row('', ['rms (mm)', 'sted', 'phys']), ...scores].join('\n');
}

export function addEvaluate(program: Command): void {
  addCommand(program, 'evaluate', 'score a model on frames that it was not trained on')
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model to score')
    .action((file: string, options: OutputOptions & { model: string }) =>
      Project.use(file, async (project) => {
        const evaluation = await evaluate(project, options.model);
        warnIfOutOfDate(project, options.model);
        if (!evaluation.longRolloutIsUnseen) {
          warn('there is no test sequence, so the long rollout follows training motions.');
        }
        if (evaluation.embedding.phys === null) {
          warn("the imported frames' material is unknown, so there is no physics score.");
        }
        const overTime = errorOverTimeTable(evaluation, project.resolved().cloth.frameRate);
        printResult(options, evaluation, `${table(evaluation)}\n\n${overTime}`);
      }),
    );
}
