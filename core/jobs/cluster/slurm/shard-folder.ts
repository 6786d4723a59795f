// The shards of a submission. Each is a small project with only its own sequences, and one job
// writes to it, so no lock has to hold between machines.
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { checkFrames, continuesFrames, copyFrames } from '../../../project/copy-frames.ts';
import { PROJECT_EXTENSION, Project } from '../../../project/project.ts';
import { ResolvedScene } from '../../../project/resolved-scene.ts';
import { type ShardLabel, writeShardLabel } from '../../../project/shard-label.ts';
import { withSources } from '../../../scene/starts/specs.ts';

export function shardName(index: number | string): string {
  return `shard-${index}${PROJECT_EXTENSION}`;
}

function shardFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => name === shardName(/\d+/.exec(name)?.[0] ?? 1))
    .map((name) => path.join(folder, name));
}

/** The shard's sequences that go on from where the project's frames stop. */
function aheadOf(project: Project, shard: Project): ResolvedScene['sequences'] {
  return shard.resolved().sequences.filter(({ inputHash }) => {
    const [ours, theirs] = [project, shard].map((one) => one.frames.stored(inputHash).framesDone);
    return theirs > ours && continuesFrames(shard, project, inputHash);
  });
}

/** By hash, the frames that the project will have once `collectShards` has run, where it adds any. */
export async function framesInShards(
  project: Project,
  folder: string,
): Promise<Map<string, number>> {
  const frames = new Map<string, number>();
  for (const file of shardFiles(folder)) {
    await Project.use(file, (shard) => {
      for (const { inputHash } of aheadOf(project, shard)) {
        checkFrames(shard, inputHash, project.frames.stored(inputHash).framesDone);
        frames.set(inputHash, shard.frames.stored(inputHash).framesDone);
      }
    });
  }
  return frames;
}

/** Moves an earlier submission's frames into the project, out-of-date ones too, as an edit may be undone. */
export async function collectShards(
  project: Project,
  folder: string,
  signal?: AbortSignal,
): Promise<void> {
  for (const file of shardFiles(folder)) {
    await Project.use(file, async (shard) => {
      for (const sequence of aheadOf(project, shard)) {
        await copyFrames(shard, project, sequence, () => signal?.throwIfAborted());
      }
    });
    rmSync(file);
  }
}

/** The file appears whole or not at all, with the frames so far of its sequences and their sources. */
export async function writeShard(
  project: Project,
  folder: string,
  label: ShardLabel,
  signal?: AbortSignal,
): Promise<void> {
  const file = path.join(folder, shardName(label.index));
  const draft = `${file}.part`;
  const assigned = label.sequences.filter(({ shard }) => shard === label.index);
  const resolved = project.resolved();
  const needed = withSources(
    resolved.sequences,
    assigned.map(({ name }) => resolved.find(name)),
  );
  const sequences = resolved.scene.sequences.filter(({ name }) =>
    needed.some((one) => one.name === name),
  );
  const read = (name: string): Uint8Array => project.files.read(name);
  rmSync(draft, { force: true });
  Project.create(draft, new ResolvedScene({ ...resolved.scene, sequences }, read, resolved), read);
  await Project.use(draft, async (shard) => {
    writeShardLabel(shard.files, label);
    for (const one of needed) await copyFrames(project, shard, one, () => signal?.throwIfAborted());
  });
  renameSync(draft, file);
}
