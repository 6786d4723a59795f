import path from 'node:path';
import { type Command, Option } from 'commander';
import { MAX_FRAMES } from '../../formats/frame-cache.ts';
import { readFramesInput } from '../../jobs/projects/input-file.ts';
import { type SequenceImport, importSequence } from '../../jobs/simulation/recordings.ts';
import { Project } from '../../project/project.ts';
import { ifAny, warnOfProblems } from '../health.ts';
import { positiveNumber, wholeNumber } from '../options.ts';
import { type OutputOptions, addCommand, counted, printResult, warn } from '../output.ts';

type Options = OutputOptions & Omit<SequenceImport, 'fileName'>;

export function addImport(program: Command): void {
  addCommand(program, 'import', "add another simulator's frames as a sequence")
    .argument('<project>', 'the project file')
    .argument('<frames>', '.npy, .npz, PC2, MDD, or a folder or zip of numbered OBJ files')
    .option('--name <name>', "what to call the sequence (default: the file's name)")
    .addOption(new Option('--role <role>', '(default: train)').choices(['train', 'test']))
    .option('--first <n>', 'the first frame to take, from 0', wholeNumber(0, MAX_FRAMES))
    .option('--frames <n>', 'how many to take (default: all)', wholeNumber(1, MAX_FRAMES))
    .option(
      '--frames-per-sample <n>',
      "frames from one sample to the next (default: a PC2 file's sample rate, else 1)",
      positiveNumber,
    )
    .option('--scale <metres>', "the file's unit of length (default: the mesh's)", positiveNumber)
    .addOption(new Option('--up <axis>', "(default: the mesh's)").choices(['y', 'z']))
    .option('--array <name>', 'which array of a .npz file')
    .option('--same-material', "the scene's material is the one that made these frames")
    .action(async (file: string, source: string, { json, ...options }: Options) => {
      const request = { ...options, fileName: path.basename(path.resolve(source)) };
      const result = await Project.use(file, async (project) => {
        const imported = importSequence(project, request, readFramesInput(source));
        return { ...imported, ...ifAny(await warnOfProblems(project, [imported.name])) };
      });
      result.warnings?.forEach(warn);
      printResult(
        { json },
        result,
        `Imported "${result.name}": ${counted(result.frames, 'frame')}.`,
      );
    });
}
