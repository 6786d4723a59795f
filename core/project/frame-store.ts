import { InputError } from '../errors/input-error.ts';
import type { Connection } from './database.ts';

/** Consecutive frames. In float64, since float32 rounding alone breaks the force tolerance. */
export interface FrameChunk {
  readonly firstFrame: number;
  /** [frame, vertex, 3] */
  readonly positions: Float64Array;
  /** Each frame's leftover force, as a share of the cloth's weight. */
  readonly residuals: Float64Array;
}

export interface StoredFrames {
  readonly framesDone: number;
  readonly vertexCount: number;
  readonly unconverged: number;
}

interface ChunkPlace {
  readonly row: number;
  readonly start: number;
  /** In frames. */
  readonly length: number;
  readonly bytes: number;
}

function bytesOf(values: Float64Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** Reference frames, under the hash of the cloth and the motion that made them. */
export class FrameStore {
  private readonly database: Connection;

  constructor(database: Connection) {
    this.database = database;
  }

  stored(inputHash: string): StoredFrames {
    return this.database
      .prepare(
        `SELECT total(frame_count) AS framesDone, ifnull(max(vertex_count), 0) AS vertexCount,
           total(unconverged) AS unconverged
         FROM chunks WHERE input_hash = ?`,
      )
      .get(inputHash) as StoredFrames;
  }

  /** The hash of the frames last stored for a sequence of this name. */
  lastSimulated(sequence: string): string | undefined {
    return this.database
      .prepare<[string], string>('SELECT input_hash FROM last_simulated WHERE sequence = ?')
      .pluck()
      .get(sequence);
  }

  /** Makes these frames, if there are any, the last simulated for a sequence of this name. */
  linkName(sequence: string, inputHash: string): void {
    if (this.lastSimulated(sequence) === inputHash) return;
    if (this.stored(inputHash).framesDone === 0) return;
    this.database.prepare('REPLACE INTO last_simulated VALUES (?, ?)').run(sequence, inputHash);
  }

  /** Skips frames that another process has stored meanwhile, since they are the same. */
  append(sequence: string, inputHash: string, chunk: FrameChunk, tolerance: number): void {
    const frameSize = chunk.positions.length / chunk.residuals.length;
    const write = this.database.transaction(() => {
      const { framesDone } = this.stored(inputHash);
      const known = framesDone - chunk.firstFrame;
      if (known < 0) {
        throw new InputError(`The frames of "${sequence}" were deleted while it was simulated.`);
      }
      const residuals = chunk.residuals.subarray(known);
      if (residuals.length === 0) return;
      this.database
        .prepare('INSERT INTO chunks VALUES (?, ?, ?, ?, ?, ?, ?)')
        .run(
          inputHash,
          framesDone,
          residuals.length,
          frameSize / 3,
          residuals.filter((residual) => !(residual <= tolerance)).length,
          bytesOf(residuals),
          bytesOf(chunk.positions.subarray(known * frameSize)),
        );
      this.linkName(sequence, inputHash);
    });
    write.immediate();
  }

  /** [frame, vertex, 3], cut short where no more are stored. Reads only the chunks it needs. */
  read(inputHash: string, first: number, count: number): Float64Array {
    // In one transaction, since another process may be adding or deleting frames.
    return this.database.transaction(() => {
      const { framesDone, vertexCount } = this.stored(inputHash);
      const end = Math.min(first + count, framesDone);
      if (end <= first) return new Float64Array();
      const frameBytes = 3 * vertexCount * Float64Array.BYTES_PER_ELEMENT;
      const chunks = this.wholeChunks(inputHash, first, end, frameBytes);
      const frames = new Float64Array((end - first) * 3 * vertexCount);
      const positionsIn = this.database
        .prepare<[number], Buffer>('SELECT positions FROM chunks WHERE rowid = ?')
        .pluck();
      for (const { row, start } of chunks) {
        const from = Math.max(start, first);
        const positions = positionsIn.get(row) as Buffer;
        const wanted = positions.subarray((from - start) * frameBytes, (end - start) * frameBytes);
        bytesOf(frames).set(wanted, (from - first) * frameBytes);
      }
      return frames;
    })();
  }

  /** Deletes the frames of every other hash, and returns how many went. */
  keepOnly(inputHashes: readonly string[]): number {
    const others = 'input_hash NOT IN (SELECT value FROM json_each(?))';
    const kept = JSON.stringify(inputHashes);
    const remove = this.database.transaction(() => {
      this.database.prepare(`DELETE FROM last_simulated WHERE ${others}`).run(kept);
      return this.database
        .prepare<[string], number>(`DELETE FROM chunks WHERE ${others} RETURNING frame_count`)
        .pluck()
        .all(kept);
    });
    return remove.immediate().reduce((sum, count) => sum + count, 0);
  }

  /** The chunks of these frames, once it is sure that they leave no gap and are as long as they say. */
  private wholeChunks(
    inputHash: string,
    first: number,
    end: number,
    frameBytes: number,
  ): ChunkPlace[] {
    const chunks = this.database
      .prepare<[string, number, number], ChunkPlace>(
        `SELECT rowid AS row, first_frame AS start, frame_count AS length,
           iif(typeof(positions) = 'blob', length(positions), -1) AS bytes
         FROM chunks WHERE input_hash = ? AND first_frame < ? AND first_frame + frame_count > ?
         ORDER BY first_frame`,
      )
      .all(inputHash, end, first);
    let next = Math.min(first, chunks.at(0)?.start ?? first);
    const areWhole = chunks.every(({ start, length, bytes }) => {
      const isWhole = start === next && bytes > 0 && bytes === length * frameBytes;
      if (isWhole) next += length;
      return isWhole;
    });
    if (areWhole && next >= end) return chunks;
    throw new InputError(`${this.database.name}: the project is damaged at frame ${next}.`);
  }
}
