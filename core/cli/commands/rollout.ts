import type { Command } from 'commander';
import { rollout } from '../../jobs/models/rollout.ts';
import { Project } from '../../project/project.ts';
import { describeOutOfRange } from '../../service/api/out-of-range.ts';
import { addFrameOptions, type FrameOptions, writeFrames } from '../frame-options.ts';
import { addCommand, counted, printResult, rounded, warn, warnIfOutOfDate } from '../output.ts';

interface Options extends FrameOptions {
  readonly model: string;
}

async function run(project: Project, options: Options): Promise<void> {
  const { sources, result, summary } = await writeFrames(project, options, (name) =>
    rollout(project, options.model, name),
  );
  warnIfOutOfDate(project, options.model);
  const outOfRange = sources.flatMap(({ sequence, outOfRange: byFrame }) => {
    const [firstFrame] = byFrame.keys();
    const groups = [...new Set([...byFrame.values()].flat())];
    return byFrame.size > 0 ? [{ sequence, frames: byFrame.size, firstFrame, groups }] : [];
  });
  for (const { sequence, frames, firstFrame, groups } of outOfRange) {
    const place = `${counted(frames, 'frame')} of "${sequence}", from frame ${firstFrame}`;
    warn(`in ${place}, ${describeOutOfRange(groups)}.`);
  }
  const msPerFrame = sources.reduce((sum, source) => sum + source.msPerFrame(), 0) / sources.length;
  printResult(
    options,
    { ...result, msPerFrame, outOfRange },
    `${summary}, played at ${rounded(msPerFrame)} ms each.`,
  );
}

export function addRollout(program: Command): void {
  const command = addCommand(program, 'rollout', "play a model on a sequence's motion, from rest")
    .argument('<project>', 'the project file')
    .requiredOption('--model <model>', 'the model to play');
  addFrameOptions(command, 'the motion to follow; it need not be simulated').action(
    (file: string, options: Options) => Project.use(file, (project) => run(project, options)),
  );
}
