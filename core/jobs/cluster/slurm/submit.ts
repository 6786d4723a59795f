// Sends whatever a project lacks to Slurm: an array of shards, then the merge, then the training.
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../../errors/input-error.ts';
import { describeFailure, explainFileError } from '../../../project/file-errors.ts';
import { Project } from '../../../project/project.ts';
import type { ResolvedSequence } from '../../../project/resolved-scene.ts';
import { describeUnheld } from '../../../scene/grasps/unheld.ts';
import { describeWarning } from '../../../scene/warnings.ts';
import type { JobContext } from '../../context.ts';
import { refuseUnlearnable } from '../../models/learnable.ts';
import { type TrainingRequest, planTraining } from '../../models/train.ts';
import { chosenSequences } from '../../simulation/simulate.ts';
import { assignShards, familiesOf, solvedSequences } from '../shards.ts';
import {
  batchJob,
  type BatchJob,
  type BatchStep,
  checkResources,
  type Resources,
  sbatchArguments,
} from './batch-job.ts';
import { SlurmMissing, cancelJobs, jobsIn, submitJob } from './client.ts';
import { collectShards, framesInShards, writeShard } from './shard-folder.ts';
import { lockSubmission } from './submission-lock.ts';

export interface SubmitRequest {
  /** The words that start Selvage's command line on a compute node. */
  readonly launcher: readonly string[];
  /** At most. Unless given, enough to give every sequence a CPU, up to `MOST_DEFAULT_SHARDS`. */
  readonly shards?: number;
  /** Without one, the jobs only simulate and merge. */
  readonly training?: TrainingRequest;
  readonly resources?: Resources;
  /** Writes nothing and submits nothing. */
  readonly dryRun?: boolean;
}

export interface SubmittedJob extends Omit<BatchJob, 'options'> {
  /** Undefined in a dry run. */
  readonly id?: string;
  readonly command: readonly string[];
}

export interface SubmitResult {
  readonly folder: string;
  readonly shards: number;
  /** Left for the shards to simulate. */
  readonly frames: number;
  /** In order, each waiting for the one before. Empty if all is up to date. */
  readonly jobs: readonly SubmittedJob[];
  readonly warnings: readonly string[];
}

/** Well within the limits that clusters set on arrays and on one user's jobs. */
export const MOST_DEFAULT_SHARDS = 100;

/** Whether there is training to do. Refuses now what would otherwise fail after hours in the queue. */
function needsTraining(project: Project, request: TrainingRequest): boolean {
  const { settings } = planTraining(project, request);
  const resolved = project.resolved();
  refuseUnlearnable(project, resolved.trainingSequences());
  const unheld = describeUnheld(resolved.unheldPieces());
  if (unheld || resolved.trainingSequences().length === 0) {
    const cause = unheld ?? 'no sequence has the role "train".';
    throw new InputError(`${project.path}: no model can be trained, since ${cause}`);
  }
  return project.runs.find(request.name, true)?.inputHash !== resolved.trainingHash(settings);
}

async function refuseIfBusy(file: string, folder: string, dryRun = false): Promise<void> {
  const ids = await jobsIn(folder).catch((error: unknown) => {
    if (dryRun && error instanceof SlurmMissing) return [];
    throw error;
  });
  if (ids.length === 0) return;
  throw new InputError(
    `${file}: its earlier jobs are still in the queue. Wait for them, or stop them with ` +
      `"scancel ${ids.join(' ')}", which keeps their work.`,
  );
}

/** Cancels a chain that could not be finished, and says how that went. */
async function withdraw(folder: string, known: readonly string[]): Promise<string> {
  // An sbatch that timed out or was interrupted may have queued its job all the same.
  const found = await jobsIn(folder).catch(() => []);
  const ids = [...new Set([...known, ...found])];
  if (ids.length === 0) return 'No job was submitted.';
  return cancelJobs(ids).then(
    () => `The jobs before it were cancelled: ${ids.join(', ')}.`,
    (error: unknown) => `${describeFailure(error)} Run "scancel ${ids.join(' ')}" yourself.`,
  );
}

async function submitChain(
  file: string,
  folder: string,
  jobs: readonly BatchJob[],
  signal?: AbortSignal,
): Promise<string[]> {
  const ids: string[] = [];
  for (const job of jobs) {
    try {
      signal?.throwIfAborted();
      writeFileSync(job.scriptFile, job.script);
      ids.push(await submitJob(sbatchArguments(job, ids.at(-1))));
    } catch (error) {
      const outcome = await withdraw(folder, ids);
      const cause = signal?.aborted ? 'You stopped it.' : describeFailure(error);
      throw new InputError(`${file}: the ${job.stage} job was not submitted. ${cause} ${outcome}`, {
        cause: error,
      });
    }
  }
  return ids;
}

/** Writes the shards, unless this is a dry run, and gives the jobs that are needed. */
async function prepare(
  project: Project,
  folder: string,
  { launcher, shards: most, training, resources = {}, dryRun }: SubmitRequest,
  signal?: AbortSignal,
): Promise<Omit<SubmitResult, 'jobs'> & { jobs: BatchJob[] }> {
  const all = solvedSequences(chosenSequences(project));
  const trains = training !== undefined && needsTraining(project, training);
  const collected = await framesInShards(project, folder);
  const missing = ({ inputHash, frames }: ResolvedSequence): number =>
    frames - (collected.get(inputHash) ?? project.frames.stored(inputHash).framesDone);
  const unfinished = all.filter((sequence) => missing(sequence) > 0);
  const enough = Math.ceil(unfinished.length / (resources.cpus ?? 1));
  const shards = Math.min(
    most ?? Math.min(enough, MOST_DEFAULT_SHARDS),
    familiesOf(unfinished).length,
  );
  const sequences = assignShards(unfinished, shards, missing);

  const stages: BatchStep[] = shards > 0 ? ['simulate', 'merge'] : [];
  if (trains) stages.push('train');
  const submission = {
    project: realpathSync(project.path),
    folder,
    launcher,
    shards,
    training,
    resources,
  };
  const plan = {
    folder,
    shards,
    frames: unfinished.reduce((sum, sequence) => sum + missing(sequence), 0),
    jobs: stages.map((stage) => batchJob(stage, submission)),
    warnings: project
      .resolved()
      .warnings(unfinished.map(({ name }) => name))
      .map(describeWarning),
  };
  if (dryRun) return plan;

  await collectShards(project, folder, signal);
  if (stages.length > 0) mkdirSync(folder, { recursive: true });
  for (let index = 1; index <= shards; index++) {
    await writeShard(
      project,
      folder,
      { index, count: shards, coversScene: true, sequences },
      signal,
    );
  }
  return plan;
}

function folderOf(file: string): string {
  try {
    const folder = `${realpathSync(file)}.slurm`;
    // squeue lists a job to a line, and a backslash turns off the pattern that names the logs.
    const names = folder.split(path.sep);
    if (!names.some((name) => /[\n\\]/.test(name))) return folder;
  } catch (error) {
    throw explainFileError(error, file);
  }
  throw new InputError(
    `${file}: Slurm cannot work with a backslash or a line break in the path. Rename it.`,
  );
}

async function submitAlone(
  file: string,
  folder: string,
  request: SubmitRequest,
  signal?: AbortSignal,
): Promise<SubmitResult> {
  await refuseIfBusy(file, folder, request.dryRun);
  const plan = await Project.use(file, (project) =>
    prepare(project, folder, request, signal).catch((error: unknown) => {
      throw explainFileError(error, (error as { path?: string }).path ?? file);
    }),
  );
  const ids = request.dryRun ? [] : await submitChain(file, folder, plan.jobs, signal);
  const jobs = plan.jobs.map((job, at): SubmittedJob => {
    const { stage, scriptFile, script, log } = job;
    const after =
      at === 0 ? undefined : (ids[at - 1] ?? `${plan.jobs[at - 1].stage.toUpperCase()}_ID`);
    return {
      stage,
      id: ids[at],
      command: ['sbatch', ...sbatchArguments(job, after)],
      scriptFile,
      script,
      log,
    };
  });
  return { ...plan, jobs };
}

/**
 * Submitting again resumes. It takes a path, because the project must stay shut while any job may
 * be writing to it from another machine.
 */
export async function submit(
  file: string,
  request: SubmitRequest,
  { signal }: JobContext = {},
): Promise<SubmitResult> {
  checkResources(request.resources ?? {});
  const folder = folderOf(file);
  // Held from the look at the queue until the last job is in it.
  const unlock = request.dryRun ? undefined : lockSubmission(file, `${folder}.lock`);
  try {
    return await submitAlone(file, folder, request, signal);
  } finally {
    unlock?.();
  }
}
