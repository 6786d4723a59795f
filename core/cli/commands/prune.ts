import type { Command } from 'commander';
import { prune, type PruneOptions } from '../../jobs/projects/prune.ts';
import { Project } from '../../project/project.ts';
import { addCommand, counted, type OutputOptions, printResult } from '../output.ts';

export function addPrune(program: Command): void {
  addCommand(program, 'prune', 'delete out-of-date and damaged frames, and give their space back')
    .argument('<project>', 'the project file')
    .option('--files', 'also the meshes, tables and imported frames that the scene no longer names')
    .option('--history', 'also the earlier versions of the scene')
    .action(async (file: string, options: OutputOptions & PruneOptions) => {
      const pruned = await Project.use(file, (project) => prune(project, options));
      const files = options.files ? ` and ${counted(pruned.files, 'file')}` : '';
      const versions = options.history ? ` and ${counted(pruned.versions ?? 0, 'version')}` : '';
      printResult(
        options,
        pruned,
        `Deleted ${counted(pruned.frames, 'frame')}${files}${versions}.`,
      );
    });
}
