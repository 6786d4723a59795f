// The script and the sbatch options of each of a submission's jobs.
import path from 'node:path';
import { InputError } from '../../../errors/input-error.ts';
import type { TrainingRequest } from '../../models/train.ts';
import { shardName } from './shard-folder.ts';

export type BatchStep = 'simulate' | 'merge' | 'train';

export interface Resources {
  /** For each shard, and for training unless `trainCpus` is given. The merge takes one. */
  readonly cpus?: number;
  readonly trainCpus?: number;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly trainTime?: string;
  readonly mem?: string;
  /** More of sbatch's options, each one word, for every job. */
  readonly sbatch?: readonly string[];
  readonly trainSbatch?: readonly string[];
  /** How often a job may requeue itself as its time runs out. */
  readonly requeue?: number;
}

export interface Submission {
  /** Absolute, as are `folder` and the words of `launcher`. */
  readonly project: string;
  readonly folder: string;
  /** The words that start Selvage's command line on a compute node. */
  readonly launcher: readonly string[];
  readonly shards: number;
  readonly training?: TrainingRequest;
  readonly resources: Resources;
}

export interface BatchJob {
  readonly stage: BatchStep;
  readonly scriptFile: string;
  readonly script: string;
  /** `%a` stands for a shard's number. */
  readonly log: string;
  readonly options: readonly string[];
}

const WARNING_SECONDS = 60;
/** The jobs could not be chained, found again or resumed with these changed. */
const RESERVED_OPTION =
  /^(-[aDMW]|--(array|chdir|clusters?|wait|wrap|test-only|no-requeue|signal)(=|$))/;

/** One word of a POSIX shell, whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function checkResources({ sbatch = [], trainSbatch = [], requeue }: Resources): void {
  for (const option of [...sbatch, ...trainSbatch]) {
    if (!/^(--[a-z][a-z-]*(=.*)?|-[a-zA-Z]\S*)$/s.test(option)) {
      throw new InputError(`"${option}" is not one option of sbatch. Write it as --name=value.`);
    }
    const isHarmless = !requeue && /^--(no-requeue|signal)/.test(option);
    if (RESERVED_OPTION.test(option) && !isHarmless) {
      throw new InputError(
        `"${option}" cannot be passed to sbatch: it would break the chain of jobs.`,
      );
    }
  }
}

/** The words after the launcher, quoted. The scripts run in the submission's folder. */
function commandOf(stage: BatchStep, { project, shards, training }: Submission): string[] {
  const threads = '--threads="${SLURM_CPUS_PER_TASK:-1}"';
  if (stage === 'simulate') return [stage, shardName('"$SLURM_ARRAY_TASK_ID"'), threads];
  if (stage === 'merge') {
    const files = Array.from({ length: shards }, (_, at) => shardName(at + 1));
    return [stage, shellWord(project), ...files];
  }
  const { name, preset, settings = {} } = training ?? {};
  const changes = Object.entries(settings).map(([key, value]) => `--set=${key}=${value}`);
  const words = [stage, project, ...flags({ name, preset }), ...changes];
  return [...words.map(shellWord), threads];
}

function flags(values: Readonly<Record<string, string | number | undefined>>): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
}

/** Slurm kills what is left of a job once its script ends, so the shell outwaits the command. */
function requeueing(stage: BatchStep, command: string, times: number): string[] {
  // An array's last task has the id of the whole array, which would requeue them all.
  const job = stage === 'simulate' ? '${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID' : '$SLURM_JOB_ID';
  return [
    `if [ "\${SLURM_RESTART_COUNT:-0}" -lt ${times} ]; then`,
    `  trap 'signalled=1; scontrol requeue "${job}"' USR1`,
    'else',
    "  trap 'signalled=1' USR1",
    'fi',
    "trap 'signalled=1' TERM",
    `${command} &`,
    'signalled=1',
    'while [ "$signalled" ]; do signalled=; wait $!; status=$?; done',
    'exit $status',
  ];
}

export function batchJob(stage: BatchStep, submission: Submission): BatchJob {
  const { project, folder, launcher, shards, resources } = submission;
  const { cpus = 1, trainCpus = cpus, time, trainTime = time, requeue = 0 } = resources;
  const { partition, account, mem, sbatch = [], trainSbatch = [] } = resources;
  const command = [...launcher.map(shellWord), ...commandOf(stage, submission)].join(' ');
  const body = requeue > 0 ? requeueing(stage, command, requeue) : [`exec ${command}`];
  const log = stage === 'simulate' ? 'shard-%a.log' : `${stage}.log`;
  const options = [
    '--parsable',
    '--requeue',
    ...flags({
      'job-name': `${path.parse(project).name}-${stage}`,
      chdir: folder,
      // Slurm reads the whole path as a pattern, even where it is given a relative one.
      output: path.join(folder.replaceAll('%', '%%'), log),
      'open-mode': 'append',
      array: stage === 'simulate' ? `1-${shards}` : undefined,
      nodes: 1,
      ntasks: 1,
      'cpus-per-task': { simulate: cpus, merge: 1, train: trainCpus }[stage],
      partition,
      account,
      time: stage === 'train' ? trainTime : time,
      mem,
      signal: requeue > 0 ? `B:USR1@${WARNING_SECONDS}` : undefined,
    }),
    ...sbatch,
    ...(stage === 'train' ? trainSbatch : []),
  ];
  return {
    stage,
    scriptFile: path.join(folder, `${stage}.sh`),
    script: ['#!/bin/sh', ...body, ''].join('\n'),
    log: path.join(folder, log),
    options,
  };
}

/** The last of an option counts, so a user's own `--dependency` holds back the first job only. */
export function sbatchArguments({ options, scriptFile }: BatchJob, after?: string): string[] {
  const chain = after ? [`--dependency=afterok:${after}`, '--kill-on-invalid-dep=yes'] : [];
  return [...options, ...chain, scriptFile];
}
