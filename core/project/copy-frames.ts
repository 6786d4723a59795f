// Carries a sequence's frames from one project file to another, bit for bit.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../errors/input-error.ts';
import { explainFileError } from './file-errors.ts';
import type { FrameChunk } from './frame-store.ts';
import { hashOf } from './hashes.ts';
import type { Project } from './project.ts';
import { healthKey } from './sequence-health.ts';

function damaged({ path }: Project, frame: number): InputError {
  return new InputError(`${path}: the project is damaged at frame ${frame}.`);
}

/** The chunks that hold frame `first` and all later ones. Failures name this file. */
function* storedChunks(project: Project, inputHash: string, first: number): Generator<FrameChunk> {
  const frameSize = project.resolved().cloth.mesh.positions.length;
  try {
    for (const chunk of project.frames.chunks(inputHash, first)) {
      const { firstFrame, positions, residuals } = chunk;
      if (positions.length !== residuals.length * frameSize) throw damaged(project, firstFrame);
      yield chunk;
    }
  } catch (error) {
    throw explainFileError(error, project.path);
  }
}

/** Reads what `copyFrames` would, and throws if any of it is damaged. */
export function checkFrames(source: Project, inputHash: string, first: number): void {
  for (const { firstFrame, positions } of storedChunks(source, inputHash, first)) {
    if (!positions.every(Number.isFinite)) throw damaged(source, firstFrame);
  }
}

/**
 * Whether `source` passes through the frames at which `target` stops. A step depends on the two
 * frames before it, and processors that round differently part ways.
 */
export function continuesFrames(source: Project, target: Project, inputHash: string): boolean {
  const { framesDone } = target.frames.stored(inputHash);
  const first = Math.max(0, framesDone - 2);
  const seam = ({ frames }: Project): string =>
    hashOf(frames.read(inputHash, first, framesDone - first));
  return seam(source) === seam(target);
}

/** Spares `target` the search for the settled cloth of `source`, and lets it train on its frames. */
function copySettled(source: Project, target: Project): void {
  const { settledKey: key } = source.resolved();
  if (key && source.readStart(key) && !target.readStart(key))
    target.checkpoints.write(key.inputHash, source.checkpoints.read(key.inputHash));
}

/** Adds the frames that `target` lacks, a chunk to a transaction. `onCopied` may throw to stop. */
export async function copyFrames(
  source: Project,
  target: Project,
  { name, inputHash }: { readonly name: string; readonly inputHash: string },
  onCopied: (frames: number) => void,
): Promise<void> {
  const { tolerance } = source.resolved().cloth;
  copySettled(source, target);
  let { framesDone } = target.frames.stored(inputHash);
  for (const chunk of storedChunks(source, inputHash, framesDone)) {
    try {
      target.frames.append(name, inputHash, chunk, tolerance);
    } catch (error) {
      throw explainFileError(error, target.path);
    }
    // Lets a signal's handler run.
    await setImmediate();
    const end = chunk.firstFrame + chunk.residuals.length;
    onCopied(end - framesDone);
    framesDone = end;
  }
  const state = source.checkpoints.read(inputHash);
  const isLevel = source.frames.stored(inputHash).framesDone === framesDone;
  if (isLevel && (state ?? target.checkpoints.read(inputHash)))
    target.checkpoints.write(inputHash, state);
  // Checked again, all the shards' frames would pass through one thread.
  const key = healthKey(target.resolved(), target.resolved().find(name));
  const findings = source.health.read(key);
  if (isLevel && findings && key.inputHash === inputHash) target.health.write(key, findings);
}
