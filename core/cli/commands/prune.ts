import type { Command } from 'commander';
import { Project } from '../../project/project.ts';
import { addCommand, counted, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

export function addPrune(program: Command): void {
  addCommand(program, 'prune', 'delete out-of-date frames, and give their space back')
    .argument('<project>', 'the project file')
    .action(async (file: string, options: OutputOptions) => {
      const frames = await Project.use(file, (project) =>
        project.frames.keepOnly(project.resolved().sequences.map(({ inputHash }) => inputHash)),
      );
      printResult(options, { frames }, `Deleted ${counted(frames, 'frame')}.`);
    });
}
