import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { type Resources, shellWord } from '../../jobs/cluster/slurm/batch-job.ts';
import { MOST_DEFAULT_SHARDS, type SubmitResult, submit } from '../../jobs/cluster/slurm/submit.ts';
import { MOST_SHARDS } from '../../project/shard-label.ts';
import { inForeground } from '../foreground.ts';
import { MOST_THREADS, collect, wholeNumber } from '../options.ts';
import { addCommand, counted, type OutputOptions, printResult, warn } from '../output.ts';
import { type SettingsOptions, addSettingsOptions, changesOf } from './train.ts';

interface Options extends OutputOptions, SettingsOptions, Resources {
  readonly name?: string;
  readonly shards?: number;
  readonly dryRun?: boolean;
}

/** This very Node and Selvage, so that the jobs depend on no PATH. */
const LAUNCHER = [
  process.execPath,
  fileURLToPath(new URL(`../main${path.extname(import.meta.url)}`, import.meta.url)),
];

function slurmTime(text: string): string {
  if (/^((\d+-)?\d+(:\d+){0,2}|infinite|unlimited)$/i.test(text)) return text;
  throw new InvalidArgumentError('Write it as MINUTES, HOURS:MM:SS or DAYS-HOURS.');
}

function describeDryRun({ jobs }: SubmitResult): string[] {
  return jobs.flatMap(({ command, scriptFile, script }) => [
    command.map(shellWord).join(' '),
    `${path.basename(scriptFile)}:`,
    script.replace(/^(?=.)/gm, '  '),
  ]);
}

function describeSubmission({ jobs, folder }: SubmitResult): string[] {
  return [
    ...jobs.map(({ stage, id }) => `Job ${id}: ${stage}`),
    `The logs are in ${folder}`,
    `To stop: scancel ${jobs.map(({ id }) => id).join(' ')}`,
  ];
}

function describe(result: SubmitResult, dryRun = false): string {
  const { jobs, frames, shards } = result;
  if (jobs.length === 0) return 'Everything is up to date, so there is nothing to submit.';
  const work = `${counted(frames, 'frame')} to simulate, in ${counted(shards, 'shard')}.`;
  const lines = dryRun
    ? [...describeDryRun(result), 'This was a dry run: nothing was written or submitted.']
    : describeSubmission(result);
  return [shards > 0 ? work : 'Every frame is simulated.', ...lines].join('\n');
}

export function addSubmit(program: Command): void {
  const cpuCount = wholeNumber(1, MOST_THREADS);
  const command = addCommand(
    program,
    'submit',
    'simulate, merge and train as Slurm jobs, or resume them',
  )
    .argument('<project>', 'the project file, on a disk that the compute nodes share')
    .option('--name <model>', 'train a model of this name after the merge');
  addSettingsOptions(command)
    .option(
      '--shards <n>',
      `jobs to simulate in (default: a CPU for each sequence, in up to ${MOST_DEFAULT_SHARDS} jobs)`,
      wholeNumber(1, MOST_SHARDS),
    )
    .option('--cpus <n>', 'CPUs for each shard (default: 1)', cpuCount)
    .option('--train-cpus <n>', 'CPUs for training (default: as --cpus)', cpuCount)
    .option('--time <limit>', "each job's time limit, such as 2:00:00", slurmTime)
    .option('--train-time <limit>', "training's time limit (default: as --time)", slurmTime)
    .option('--mem <size>', "each job's memory, such as 8G")
    .option('--partition <name>', 'the partition to run in')
    .option('--account <name>', 'the account to charge')
    .option(
      '--sbatch <option>',
      'pass one option on, as in --sbatch=--qos=long; may be repeated',
      collect,
    )
    .option('--train-sbatch <option>', 'the same, for the training job only', collect)
    .option(
      '--requeue <n>',
      'let a job that runs out of time requeue itself up to N times',
      wholeNumber(0, 1000),
    )
    .option('--dry-run', 'print the commands and scripts, and change nothing')
    .action(async (file: string, options: Options) => {
      const { name, preset, shards, dryRun, trainCpus, trainTime, trainSbatch } = options;
      const settings = changesOf(options);
      if (name === undefined && (preset ?? settings ?? trainCpus ?? trainTime ?? trainSbatch)) {
        throw new InputError(
          'The options for training need --name, to say what to call the model.',
        );
      }
      const training = name === undefined ? undefined : { name, preset, settings };
      const request = { launcher: LAUNCHER, shards, training, resources: options, dryRun };
      const result = await inForeground(undefined, (context) => submit(file, request, context));
      result.warnings.forEach(warn);
      printResult(options, result, describe(result, dryRun));
    });
}
