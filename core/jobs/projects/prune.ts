import type { Project } from '../../project/project.ts';
import { rivalKey, SIMULATED_RIVALS } from '../../project/rival-store.ts';
import { namedFiles } from '../../scene/resolve.ts';

/** Selvage's own notes in a project, such as `.shard/1.json`, which no scene names. */
const OWN_NOTE = /^\.[a-z]+\//;

export interface PruneOptions {
  /** Also the meshes, tables and imported frames that the scene no longer names. */
  readonly files?: boolean;
  /** Also the earlier versions of the scene. */
  readonly history?: boolean;
}

/** How many of each were deleted. */
export interface Pruned {
  readonly frames: number;
  readonly files: number;
  /** Absent unless they were asked for. */
  readonly versions?: number;
}

/** Deletes out-of-date and damaged frames, which shrinks the file. */
export function prune(project: Project, options: PruneOptions = {}): Pruned {
  const { frames, files } = project;
  // Resolving and reading can take long, so they are done before the lock is taken.
  const damaged = project
    .resolved()
    .sequences.reduce((sum, { inputHash }) => sum + frames.discardDamaged(inputHash), 0);
  return project.atomically(() => {
    const { scene, sequences, settledKey } = project.resolved();
    // An invalid sequence has no hash to go by, and its frames may be current once it is mended.
    const hashes = sequences.map(({ name, inputHash, error }) =>
      error === undefined ? inputHash : (frames.lastSimulated(name) ?? inputHash),
    );
    const rivals = hashes.flatMap((hash) => SIMULATED_RIVALS.map((rival) => rivalKey(rival, hash)));
    project.checkpoints.keepOnly([
      ...hashes,
      ...rivals,
      ...(settledKey ? [settledKey.inputHash] : []),
    ]);
    const pruned = {
      frames: damaged + frames.keepOnly(hashes),
      files: 0,
      ...(options.history && { versions: project.history.clear() }),
    };
    if (!options.files) return pruned;
    const named = new Set(namedFiles(scene, (name) => files.read(name)));
    const unused = files.paths().filter((file) => !named.has(file) && !OWN_NOTE.test(file));
    for (const file of unused) files.delete(file);
    return { ...pruned, files: unused.length };
  });
}
