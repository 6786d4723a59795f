import type { Command } from 'commander';
import { parseGoalFile } from '../../control/planning/goal.ts';
import { plan } from '../../jobs/models/plan.ts';
import { readInputFile } from '../../jobs/projects/input-file.ts';
import { Project } from '../../project/project.ts';
import { inForeground } from '../foreground.ts';
import { threadsOption } from '../options.ts';
import {
  addCommand,
  duration,
  type OutputOptions,
  printResult,
  rounded,
  warn,
  warnIfOutOfDate,
} from '../output.ts';

interface Options extends OutputOptions {
  readonly model: string;
  readonly goal: string;
  readonly name: string;
  readonly threads?: number;
}

async function run(project: Project, options: Options): Promise<void> {
  const { model, name: sequence, threads } = options;
  const goal = parseGoalFile(readInputFile(options.goal), options.goal);
  const report = await inForeground(threads, (context) =>
    plan(project, { model, sequence, goal }, context),
  );
  warnIfOutOfDate(project, model);
  report.doubts.forEach(warn);
  printResult(
    options,
    report,
    `Added the sequence "${sequence}" in ${duration(report.seconds)}. It ` +
      `${report.isReached ? 'reaches' : 'does not reach'} the goal: it is ${rounded(report.predicted)} mm ` +
      `away on the model, and ${rounded(report.simulated)} mm in the reference.`,
  );
}

export function addPlan(program: Command): void {
  addCommand(program, 'plan', 'add a sequence that takes some vertices to a goal')
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model to search on')
    .requiredOption('--goal <file>', 'where the vertices should be, and when (.json)')
    .requiredOption('--name <sequence>', 'the name of the new sequence')
    .addOption(threadsOption())
    .action((file: string, options: Options) =>
      Project.use(file, (project) => run(project, options)),
    );
}
