import { once } from 'node:events';
import type { Command } from 'commander';
import { interruption } from '../foreground.ts';
import { wholeNumber } from '../options.ts';
import { addCommand, type OutputOptions, printResult } from '../output.ts';

interface Options extends OutputOptions {
  readonly port?: number;
  readonly projects?: string;
}

export function addServe(program: Command): void {
  addCommand(program, 'serve', 'serve the app to a browser on this machine')
    .argument('[project]', 'the project to open (default: the start page)')
    .option(
      '--port <n>',
      'the port to listen on (default: the last, or any free one)',
      wholeNumber(0, 65535),
    )
    .option(
      '--projects <folder>',
      'where the app makes new projects (default: $SELVAGE_PROJECTS, or ~/Selvage)',
    )
    .action(async (projectPath: string | undefined, options: Options) => {
      const { startService } = await import('../../service/service.ts');
      const { port, projects: projectsFolder } = options;
      const service = await startService({ projectPath, port, projectsFolder });
      const stopped = once(interruption(), 'abort');
      printResult(options, { url: service.url }, `Selvage is at ${service.url}`);
      await stopped;
      await service.close();
    });
}
