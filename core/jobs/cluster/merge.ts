import { existsSync, realpathSync } from 'node:fs';
import { InputError } from '../../errors/input-error.ts';
import { copyFrames } from '../../project/copy-frames.ts';
import { Project } from '../../project/project.ts';
import type { JobContext } from '../context.ts';
import { storeRecordings } from '../simulation/recordings.ts';
import { surveyShards } from './shard-survey.ts';

export interface MergeOptions {
  /** Takes every frame that fits the project, and returns the problems in place of throwing. */
  readonly partial?: boolean;
}

export interface MergeResult {
  /** Added by this call. */
  readonly frames: number;
  /** Of all the project's sequences, whenever they were made. */
  readonly totalFrames: number;
  readonly missingFrames: number;
  /** How many of `totalFrames` missed the force tolerance. */
  readonly unconverged: number;
  readonly problems: readonly string[];
}

const MOST_PROBLEMS_SHOWN = 20;

function refusal(project: Project, problems: readonly string[]): InputError {
  const shown = problems.slice(0, MOST_PROBLEMS_SHOWN).join(' ');
  const hidden = problems.length - MOST_PROBLEMS_SHOWN;
  return new InputError(
    `${project.path}: nothing was merged. ${shown}${hidden > 0 ? ` And ${hidden} more.` : ''} ` +
      'With --partial, the frames that fit are merged anyway.',
  );
}

/** Copies the shards' frames into the project, once all of them have been checked. */
export async function mergeShards(
  project: Project,
  files: readonly string[],
  { partial = false }: MergeOptions = {},
  { signal, onEvent }: JobContext = {},
): Promise<MergeResult> {
  // A pattern such as *.selvage brings the project itself along.
  const ownPath = realpathSync(project.path);
  const others = files.filter((file) => !existsSync(file) || realpathSync(file) !== ownPath);
  if (others.length === 0) {
    throw new InputError(`${project.path}: name the shards to merge, besides the project itself.`);
  }
  const { offers, problems } = await surveyShards(project, others);
  if (problems.length > 0 && !partial) throw refusal(project, problems);

  let [done, total] = [0, 0];
  for (const { sequence, framesDone } of offers) {
    total += framesDone - project.frames.stored(sequence.inputHash).framesDone;
  }
  const onCopied = (frames: number): void => {
    done += frames;
    onEvent?.({ type: 'progress', progress: { stage: 'merging', done, total } });
    signal?.throwIfAborted();
  };
  for (const [file, inFile] of Map.groupBy(offers, (offer) => offer.file)) {
    await Project.read(file, async (shard) => {
      for (const { sequence } of inFile) await copyFrames(shard, project, sequence, onCopied);
    });
  }
  storeRecordings(project);

  const result = { frames: done, totalFrames: 0, missingFrames: 0, unconverged: 0, problems };
  for (const { inputHash, frames } of project.resolved().sequences) {
    const { framesDone, unconverged } = project.frames.stored(inputHash);
    result.totalFrames += framesDone;
    result.missingFrames += frames - framesDone;
    result.unconverged += unconverged;
  }
  return result;
}
