import type { Command } from 'commander';
import { simulate } from '../../jobs/simulate.ts';
import { Project } from '../../project/project.ts';
import { inForeground } from '../foreground.ts';
import { threadsOption } from '../options.ts';
import { addCommand, counted, printResult, rounded, warn, warnOfUnconverged } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface Options extends OutputOptions {
  readonly sequence?: string[];
  readonly threads?: number;
}

export function addSimulate(program: Command): void {
  addCommand(program, 'simulate', 'run the reference on whatever is missing or out of date')
    .argument('<project>', 'the project file')
    .option(
      '--sequence <name>',
      'only this sequence; may be repeated',
      (name: string, names: string[] = []) => [...names, name],
    )
    .addOption(threadsOption())
    .action(async (file: string, options: Options) => {
      const result = await Project.use(file, (project) => {
        project.resolved().stretchWarnings(options.sequence).forEach(warn);
        return inForeground(options.threads, (context) =>
          simulate(project, options.sequence, context),
        );
      });
      const { frames, msPerFrame, totalFrames, unconverged } = result;
      warnOfUnconverged(unconverged);
      const text =
        frames === 0
          ? `All ${totalFrames} frames are up to date.`
          : `Simulated ${counted(frames, 'frame')} at ${rounded(msPerFrame)} ms each.`;
      printResult(options, result, text);
    });
}
