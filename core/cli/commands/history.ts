import type { Command } from 'commander';
import { Project } from '../../project/project.ts';
import type { SceneVersion } from '../../project/state.ts';
import { wholeNumber } from '../options.ts';
import { addCommand, type OutputOptions, printResult } from '../output.ts';

function describeVersion({ id, isCurrent, savedAt, label, changes }: SceneVersion): string {
  const time = savedAt ? `${savedAt.slice(0, 16).replace('T', ' ')} UTC` : '';
  const columns = [`${isCurrent ? '*' : ' '} ${id}`.padEnd(6), time.padEnd(20), label];
  return `${columns.join('  ')}${changes && ` (${changes})`}`;
}

export function addHistory(program: Command): void {
  addCommand(program, 'history', 'list the earlier scenes of a project, or restore one')
    .argument('<project>', 'the project file')
    .option(
      '--restore <version>',
      'make this version the scene, as a new edit',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .action(async (file: string, options: OutputOptions & { restore?: number }) => {
      const versions = await Project.use(file, (project) => {
        if (options.restore !== undefined) project.restoreScene(options.restore);
        return project.history.list();
      });
      const text = versions.map(describeVersion).join('\n') || 'The scene has not been edited.';
      printResult(options, { versions }, text);
    });
}
