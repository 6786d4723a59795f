import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { describeFailure } from '../project/file-errors.ts';
import { addEvaluate } from './commands/evaluate.ts';
import { addExport } from './commands/export.ts';
import { addImport } from './commands/import.ts';
import { addInspect } from './commands/inspect.ts';
import { addMerge } from './commands/merge.ts';
import { addNew } from './commands/new.ts';
import { addPose } from './commands/pose.ts';
import { addPrune } from './commands/prune.ts';
import { addReproduce } from './commands/reproduce.ts';
import { addRollout } from './commands/rollout.ts';
import { addServe } from './commands/serve.ts';
import { addSimulate } from './commands/simulate.ts';
import { addStatus } from './commands/status.ts';
import { addSubmit } from './commands/submit.ts';
import { addTrain } from './commands/train.ts';
import { Interrupted } from './foreground.ts';

const COMMANDS = [
  addInspect,
  addNew,
  addImport,
  addSimulate,
  addMerge,
  addTrain,
  addSubmit,
  addEvaluate,
  addRollout,
  addPose,
  addExport,
  addStatus,
  addPrune,
  addServe,
  addReproduce,
];

const manifest = readFileSync(new URL(import.meta.resolve('selvage/package.json')), 'utf8');
const { version, description } = JSON.parse(manifest) as { version: string; description: string };

const program = new Command('selvage')
  .description(description)
  .version(version)
  // Commander puts its suggestion on a second line.
  .configureOutput({ outputError: (text, write) => write(`${text.trim().replace(/\n/g, ' ')}\n`) });
for (const add of COMMANDS) add(program);

// A reader that has seen enough, such as `head`, is no reason to stop the work.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  const isInterrupted = error instanceof Interrupted;
  console.error(isInterrupted ? error.message : `error: ${describeFailure(error)}`);
  if (process.env.SELVAGE_DEBUG) console.error(error);
  process.exitCode = isInterrupted ? error.exitCode : 1;
}
