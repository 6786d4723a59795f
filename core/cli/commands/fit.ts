import type { Command } from 'commander';
import type { FittedParameter } from '../../fit/report.ts';
import { fit } from '../../jobs/fitting/fit.ts';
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
  warnOfScene,
} from '../output.ts';

function parameterLine({ name, from, to, deviation, isPrecise }: FittedParameter): string {
  const spread = isPrecise ? `± ${Number(deviation.toPrecision(1))}` : 'roughly';
  return `  ${name.padEnd(16)} ${rounded(to)} ${spread}, and was ${rounded(from)}`;
}

export function addFit(program: Command): void {
  addCommand(program, 'fit', 'fit the material to what was seen of the real cloth, or resume that')
    .argument('<project>', 'the project file')
    .addOption(threadsOption())
    .action(async (file: string, options: OutputOptions & { readonly threads?: number }) => {
      const result = await Project.use(file, (project) => {
        warnOfScene(project.resolved().warnings());
        return inForeground(options.threads, (context) => fit(project, context));
      });
      for (const doubt of result.doubts) warn(doubt);
      const lines = [
        `Fitted the material in ${duration(result.seconds)}.`,
        ...result.fitted.map(parameterLine),
        ...result.followed.map((name) => `  ${name.padEnd(16)} kept its ratio to the warp's`),
        `The observations do not determine these, so they are as they were: ${result.undetermined.join(', ')}.`,
        `The markers of the ${result.isHeldOut ? 'held-out' : 'fitted'} sequences were ${rounded(result.before)} mm off, and are now ${rounded(result.after)} mm off.`,
      ];
      printResult(options, result, lines.join('\n'));
    });
}
