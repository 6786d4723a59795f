import type { Command } from 'commander';
import { type MergeOptions, mergeShards } from '../../jobs/cluster/merge.ts';
import { Project } from '../../project/project.ts';
import { inForeground } from '../foreground.ts';
import { warnOfProblems } from '../health.ts';
import { addCommand, counted, type OutputOptions, printResult, warn } from '../output.ts';

export function addMerge(program: Command): void {
  addCommand(program, 'merge', 'copy the frames of shards into a project')
    .argument('<project>', 'the project file, which gets the frames')
    .argument('<shards...>', 'its copies, each after simulate --shard')
    .option('--partial', 'take what fits, though shards are missing, unfinished or mismatched')
    .action(async (file: string, shards: string[], options: MergeOptions & OutputOptions) => {
      const result = await Project.use(file, (project) =>
        inForeground(undefined, async (context) => {
          const merged = await mergeShards(project, shards, options, context);
          await warnOfProblems(project, undefined, context);
          return merged;
        }),
      );
      const { frames, totalFrames, missingFrames, problems } = result;
      // They quote other files, whose escape codes must not reach a terminal.
      for (const problem of problems) warn(problem.replace(/\p{Cc}+/gu, ' '));
      const has =
        missingFrames > 0
          ? `${totalFrames} of ${totalFrames + missingFrames}`
          : `all ${totalFrames}`;
      printResult(options, result, `Merged ${counted(frames, 'frame')}. The project has ${has}.`);
    });
}
