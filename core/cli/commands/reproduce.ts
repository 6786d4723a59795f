import path from 'node:path';
import { type Command, Option } from 'commander';
import { partsOf } from '../../reproduce/parts.ts';
import { SCALES } from '../../reproduce/scales.ts';
import type { StudyContext } from '../../reproduce/study.ts';
import { inForeground } from '../foreground.ts';
import { threadsOption } from '../options.ts';
import { addCommand, type OutputOptions, printResult } from '../output.ts';

interface Options extends OutputOptions {
  readonly scale: keyof typeof SCALES;
  readonly part?: readonly string[];
  readonly threads?: number;
}

function partsHelp(): string {
  const lines = Object.values(SCALES).map(
    (scale) => `  ${scale.name}: ${partsOf(scale).join(', ')}`,
  );
  return ['\nParts:', ...lines].join('\n');
}

function inParts<Result>(
  threads: number | undefined,
  work: (context: StudyContext) => Promise<Result>,
): Promise<Result> {
  return inForeground(threads, (context) => {
    let part = '';
    return work({
      ...context,
      onPart: (name) => void (part = name),
      onEvent(event) {
        if (event.type !== 'progress') return;
        const stage = `${part}: ${event.progress.stage}`;
        context.onEvent?.({ ...event, progress: { ...event.progress, stage } });
      },
    });
  });
}

export function addReproduce(program: Command): void {
  addCommand(program, 'reproduce', "repeat Tan et al.'s experiments, and write an HTML report")
    .argument('[folder]', 'where to keep the work and the report (default: reproduction-SCALE)')
    .addOption(
      new Option('--scale <name>', "minutes on small cloths, or hours at the paper's sizes")
        .choices(Object.keys(SCALES))
        .default('quick'),
    )
    .option(
      '--part <name>',
      'do only this part, and write no report; may be repeated',
      (name: string, earlier: string[] = []) => [...earlier, name],
    )
    .addOption(threadsOption())
    .addHelpText('after', partsHelp)
    .action(async (given: string | undefined, options: Options) => {
      // No other command needs it, and each would pay to load it.
      const { prepareParts, reproduce } = await import('../../reproduce/reproduce.ts');
      const scale = SCALES[options.scale];
      const folder = path.resolve(given ?? `reproduction-${scale.name}`);
      const { part: parts, threads } = options;
      if (parts) {
        await inParts(threads, (context) => prepareParts(folder, scale, parts, context));
        return printResult(options, { parts }, `Done: ${parts.join(', ')}.`);
      }
      const { report, verdicts } = await inParts(threads, (context) =>
        reproduce(folder, scale, context),
      );
      const lines = verdicts.map(
        ({ aim, found, met }) => `${met ? 'met   ' : 'missed'}  ${aim}: ${found}`,
      );
      printResult(options, { report, verdicts }, [...lines, `The report is ${report}`].join('\n'));
    });
}
