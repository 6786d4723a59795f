import { type Command, InvalidArgumentError } from 'commander';
import { exportPose, type Hold, pose } from '../../jobs/models/pose.ts';
import { Project } from '../../project/project.ts';
import { vectorField } from '../../scene/fields.ts';
import { wholeNumber } from '../options.ts';
import {
  addCommand,
  type OutputOptions,
  printResult,
  rounded,
  warnIfOutOfDate,
} from '../output.ts';

interface Options extends OutputOptions {
  readonly model: string;
  readonly hold: Hold[];
  readonly gravity?: boolean;
  readonly iterations?: number;
  readonly out: string;
}

function addHold(text: string, holds: Hold[] = []): Hold[] {
  const [, vertex, point] = /^\s*(\d+)\s*(?:=(.*))?$/.exec(text) ?? [];
  const numbers = point?.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  const target = vectorField.optional().safeParse(numbers);
  if (vertex === undefined || !target.success) {
    throw new InvalidArgumentError('Write it as VERTEX or VERTEX=X,Y,Z, in metres.');
  }
  return [...holds, { vertex: Number(vertex), target: target.data }];
}

async function run(project: Project, options: Options): Promise<void> {
  const { model, hold: holds, out } = options;
  const found = pose(project, { ...options, holds });
  await exportPose(project, found, out);
  warnIfOutOfDate(project, model);
  const { energy, startEnergy, iterations, milliseconds } = found;
  printResult(
    options,
    { out, vertices: found.positions.length / 3, energy, startEnergy, iterations, milliseconds },
    `Wrote the pose to ${out}. Its energy fell from ${rounded(startEnergy)} J to ` +
      `${rounded(energy)} J in ${rounded(milliseconds)} ms.`,
  );
}

export function addPose(program: Command): void {
  addCommand(program, 'pose', "find a model's still shape for some held vertices")
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model whose shapes to search')
    .requiredOption(
      '--hold <vertex[=x,y,z]>',
      'a vertex, and where to hold it (default: at rest); may be repeated',
      addHold,
    )
    .option('--gravity', "add the cloth's weight to its stretch and bend energy")
    .option('--iterations <n>', 'the most steps of the search', wholeNumber(1, 100_000))
    .requiredOption('--out <file>', 'where to write the shape (.obj, .npy)')
    .action((file: string, options: Options) =>
      Project.use(file, (project) => run(project, options)),
    );
}
