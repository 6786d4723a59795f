// Carries a sequence's frames from one project file to another, bit for bit.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../errors/input-error.ts';
import { openDatabase } from './database.ts';
import { explainFileError } from './file-errors.ts';
import type { FrameChunk } from './frame-store.ts';
import { hashOf } from './hashes.ts';
import type { Project } from './project.ts';

interface ChunkRow {
  readonly firstFrame: number;
  readonly frameCount: number;
  readonly residuals: Buffer;
}

function damaged({ path }: Project, frame: number): InputError {
  return new InputError(`${path}: the project is damaged at frame ${frame}.`);
}

/** The chunks that hold frame `first` and all later ones. Failures name this file. */
function* storedChunks(project: Project, inputHash: string, first: number): Generator<FrameChunk> {
  const database = openDatabase(project.path);
  try {
    const rows = database
      .prepare<[string, number], ChunkRow>(
        `SELECT first_frame AS firstFrame, frame_count AS frameCount, residuals FROM chunks
         WHERE input_hash = ? AND first_frame + frame_count > ? ORDER BY first_frame`,
      )
      .all(inputHash, first);
    const frameSize = project.resolved().cloth.mesh.positions.length;
    let next = Math.min(first, rows[0]?.firstFrame ?? first);
    for (const { firstFrame, frameCount, residuals } of rows) {
      const positions = project.frames.read(inputHash, firstFrame, frameCount);
      const isWhole =
        firstFrame === next &&
        positions.length === frameCount * frameSize &&
        residuals.length === frameCount * Float64Array.BYTES_PER_ELEMENT;
      if (!isWhole) throw damaged(project, next);
      next += frameCount;
      yield {
        firstFrame,
        positions,
        residuals: new Float64Array(Uint8Array.from(residuals).buffer),
      };
    }
  } catch (error) {
    throw explainFileError(error, project.path);
  } finally {
    database.close();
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

/** Adds the frames that `target` lacks, a chunk to a transaction. `onCopied` may throw to stop. */
export async function copyFrames(
  source: Project,
  target: Project,
  { name, inputHash }: { readonly name: string; readonly inputHash: string },
  onCopied: (frames: number) => void,
): Promise<void> {
  const { tolerance } = source.resolved().cloth;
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
}
