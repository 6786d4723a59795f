import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { type Shard, simulateShard } from '../../jobs/cluster/shards.ts';
import { simulate } from '../../jobs/simulation/simulate.ts';
import { Project } from '../../project/project.ts';
import { MOST_SHARDS } from '../../project/shard-label.ts';
import { describeWarning } from '../../scene/warnings.ts';
import { inForeground } from '../foreground.ts';
import { listHealth } from '../health.ts';
import { collect, threadsOption } from '../options.ts';
import {
  addCommand,
  counted,
  type OutputOptions,
  printResult,
  rounded,
  warnOfScene,
} from '../output.ts';

interface Options extends OutputOptions {
  readonly sequence?: string[];
  readonly shard?: Shard;
  readonly threads?: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [0, 0];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(
    `Write it as I/N, with I from 1 to N and N up to ${MOST_SHARDS}, such as 1/4.`,
  );
}

export function addSimulate(program: Command): void {
  addCommand(program, 'simulate', 'run the reference on whatever is missing or out of date')
    .argument('<project>', 'the project file')
    .option('--sequence <name>', 'only this sequence; may be repeated', collect)
    .option('--shard <i/n>', 'only part I of N, counted from 1; see merge', parseShard)
    .addOption(threadsOption())
    .action(async (file: string, options: Options) => {
      const { sequence: names, shard } = options;
      const result = await Project.use(file, async (project) => {
        const warnings = project.resolved().warnings(names);
        warnOfScene(warnings);
        const simulated = await inForeground(options.threads, (context) =>
          shard ? simulateShard(project, names, shard, context) : simulate(project, names, context),
        );
        // Some are known only once the cloth has settled.
        const later = project.resolved().warnings(names);
        const said = new Set(warnings.map(describeWarning));
        warnOfScene(later.filter((warning) => !said.has(describeWarning(warning))));
        return { ...simulated, warnings: later };
      });
      const { frames, msPerFrame, totalFrames } = result;
      listHealth(result);
      const idle =
        totalFrames === 0
          ? 'This shard is empty: there are more shards than sequences to simulate.'
          : `All ${totalFrames} frames are up to date.`;
      const text =
        frames === 0
          ? idle
          : `Simulated ${counted(frames, 'frame')} at ${rounded(msPerFrame)} ms each.`;
      printResult(options, result, text);
    });
}
