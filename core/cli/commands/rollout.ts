import type { Command } from 'commander';
import { exportFrames } from '../../jobs/export.ts';
import { rollout } from '../../jobs/rollout.ts';
import { Project } from '../../project/project.ts';
import { interruption } from '../foreground.ts';
import { addCommand, counted, printResult, rounded, warnIfOutOfDate } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface Options extends OutputOptions {
  readonly model: string;
  readonly sequence: string;
  readonly out: string;
}

export function addRollout(program: Command): void {
  addCommand(program, 'rollout', "play a model on a sequence's motion, from rest")
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model to play')
    .requiredOption('--sequence <name>', 'the motion to follow; it need not be simulated')
    .requiredOption('--out <file>', 'where to write the frames (.npy)')
    .action((file: string, options: Options) =>
      Project.use(file, async (project) => {
        const { model, sequence, out } = options;
        const source = rollout(project, model, sequence);
        await exportFrames(project, source, out, interruption());
        warnIfOutOfDate(project, model);
        const { frameCount: frames, vertexCount: vertices } = source;
        const msPerFrame = source.msPerFrame();
        printResult(
          options,
          { out, frames, vertices, msPerFrame },
          `Wrote ${counted(frames, 'frame')} to ${out}, played at ${rounded(msPerFrame)} ms each.`,
        );
      }),
    );
}
