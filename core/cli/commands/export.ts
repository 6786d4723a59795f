import { Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { exportFrames, exportModel } from '../../jobs/export.ts';
import { referenceFrames } from '../../jobs/frame-source.ts';
import { Project } from '../../project/project.ts';
import { interruption } from '../foreground.ts';
import { addCommand, counted, printResult, warnIfOutOfDate, warnOfUnconverged } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface Options extends OutputOptions {
  readonly sequence?: string;
  readonly model?: string;
  readonly out: string;
}

async function run(project: Project, options: Options): Promise<void> {
  const { sequence, model, out } = options;
  if (model !== undefined) {
    const bytes = await exportModel(project, model, out);
    warnIfOutOfDate(project, model);
    printResult(options, { out, bytes }, `Wrote the model "${model}" to ${out}.`);
  } else if (sequence !== undefined) {
    const source = referenceFrames(project, sequence);
    await exportFrames(project, source, out, interruption());
    const { frameCount: frames, vertexCount: vertices, unconverged } = source;
    warnOfUnconverged(unconverged);
    const text = `Wrote ${counted(frames, 'frame')} to ${out}.`;
    printResult(options, { out, frames, vertices, unconverged }, text);
  } else {
    throw new InputError('Give either --sequence NAME or --model MODEL.');
  }
}

export function addExport(program: Command): void {
  addCommand(program, 'export', "write a sequence's reference frames, or a model, to a file")
    .argument('<project>', 'the project file')
    .option('--sequence <name>', 'the frames to write (.npy)')
    .addOption(
      new Option('--model <model>', 'the model to write (.safetensors)').conflicts('sequence'),
    )
    .requiredOption('--out <file>', 'where to write')
    .action((file: string, options: Options) =>
      Project.use(file, (project) => run(project, options)),
    );
}
