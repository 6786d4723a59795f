import { Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { idsOf, type TableName, TABLES } from '../../export/formats.ts';
import { exportModel, exportPoses, exportTable } from '../../jobs/exporting/export.ts';
import { modelWarnings } from '../../jobs/models/model-warnings.ts';
import { referenceFrames } from '../../jobs/simulation/frame-source.ts';
import { Project } from '../../project/project.ts';
import { addFrameOptions, type FrameOptions, writeFrames } from '../frame-options.ts';
import { ifAny, warnOfProblems, warnOfTrainingProblems } from '../health.ts';
import { addCommand, printResult, warn, warnIfOutOfDate } from '../output.ts';

interface Options extends FrameOptions {
  readonly model?: string;
  readonly table?: TableName;
  readonly folds: boolean;
}

async function run(project: Project, options: Options): Promise<void> {
  const { sequence, all, model, table, out } = options;
  if (model !== undefined && table !== undefined) {
    const { bytes } = await exportTable(project, model, table, out);
    printResult(options, { out, bytes }, `Wrote the ${table} of "${model}" to ${out}.`);
  } else if (model !== undefined) {
    if (/\.csv$/i.test(out))
      throw new InputError(`${out}: say which table with --table ${idsOf(TABLES).join('|')}.`);
    const { bytes, warning } = await exportModel(project, model, out, options);
    // An out-of-date model learned from other frames.
    const problems = warnIfOutOfDate(project, model) ? [] : await warnOfTrainingProblems(project);
    const warnings = [...(await modelWarnings(project, model)), ...(warning ? [warning] : [])];
    warnings.forEach(warn);
    printResult(
      options,
      { out, bytes, ...ifAny(problems), ...(warnings.length > 0 && { warnings }) },
      `Wrote the model "${model}" to ${out}.`,
    );
  } else if (sequence !== undefined && /\.csv$/i.test(out)) {
    const { frames } = await exportPoses(project, sequence, out);
    printResult(options, { out, frames }, `Wrote the grasps' poses in "${sequence}" to ${out}.`);
  } else if (sequence !== undefined || all) {
    const { sources, result, summary } = await writeFrames(project, options, (name) =>
      referenceFrames(project, name),
    );
    const unconverged = sources.reduce((sum, source) => sum + source.unconverged, 0);
    const problems = await warnOfProblems(project, sequence === undefined ? undefined : [sequence]);
    printResult(options, { ...result, unconverged, ...ifAny(problems) }, `${summary}.`);
  } else {
    throw new InputError('Give either --sequence NAME, --all or --model MODEL.');
  }
}

export function addExport(program: Command): void {
  const command = addCommand(
    program,
    'export',
    "write reference frames, poses, a model, or a model's losses or scores",
  ).argument('<project>', 'the project file');
  const forFrames = ['sequence', 'all', 'format', 'originalMesh'];
  addFrameOptions(command, "the frames to write or, to a .csv, the grasps' poses")
    .addOption(
      new Option('--model <model>', 'the model to write (.safetensors, .onnx, .html)').conflicts(
        forFrames,
      ),
    )
    .addOption(
      new Option('--table <table>', 'with --model, a table to write instead (.csv)')
        .choices(idsOf(TABLES))
        .conflicts(forFrames),
    )
    .addOption(
      new Option('--no-folds', 'with --model, leave out the restoring of folds').conflicts([
        ...forFrames,
        'table',
      ]),
    )
    .action((file: string, options: Options) =>
      Project.use(file, (project) => run(project, options)),
    );
}
