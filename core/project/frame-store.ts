import { InputError } from '../errors/input-error.ts';
import { bytesOf } from '../formats/writers/bytes.ts';
import { blobOf, checksumOf } from './checksum.ts';
import { type Connection, hasChecksums, upgrade } from './database.ts';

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
  readonly start: number;
  /** In frames. */
  readonly length: number;
  /** Whether its blobs are as long as its counts say. */
  readonly isWhole: 0 | 1;
}

interface ChunkBytes {
  readonly residuals: Uint8Array;
  readonly positions: Uint8Array;
}

const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** A copy, since a blob need not be aligned. */
function valuesOf(bytes: Uint8Array): Float64Array {
  return new Float64Array(new Uint8Array(bytes).buffer);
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
      upgrade(this.database);
      const blobs = [residuals, chunk.positions.subarray(known * frameSize)].map(bytesOf);
      this.database
        .prepare('INSERT INTO chunks VALUES (?, ?, ?, ?, ?, ?, ?)')
        .run(
          inputHash,
          framesDone,
          residuals.length,
          frameSize / 3,
          residuals.filter((residual) => !(residual <= tolerance)).length,
          ...blobs,
        );
      this.database
        .prepare('REPLACE INTO chunk_checksums VALUES (?, ?, ?)')
        .run(inputHash, framesDone, checksumOf(...blobs));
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
      const frameBytes = 3 * vertexCount * VALUE_BYTES;
      const chunks = this.wholeChunks(inputHash, first, end);
      const frames = new Float64Array((end - first) * 3 * vertexCount);
      for (const { start } of chunks) {
        const from = Math.max(start, first);
        const { positions } = this.soundBytes(inputHash, start) ?? this.damaged(inputHash, start);
        const wanted = positions.subarray((from - start) * frameBytes, (end - start) * frameBytes);
        bytesOf(frames).set(wanted, (from - first) * frameBytes);
      }
      return frames;
    })();
  }

  /** The chunks that hold frame `first` and all later ones, read one at a time. */
  *chunks(inputHash: string, first: number): Iterable<FrameChunk> {
    for (const { start } of this.wholeChunks(inputHash, first, this.stored(inputHash).framesDone)) {
      const { positions, residuals } =
        this.soundBytes(inputHash, start) ?? this.damaged(inputHash, start);
      yield { firstFrame: start, positions: valuesOf(positions), residuals: valuesOf(residuals) };
    }
  }

  /** Reads every chunk, and deletes all from the first damaged one on. Returns how many frames went. */
  discardDamaged(inputHash: string): number {
    let next = 0;
    for (const { start, length, isWhole } of this.places(inputHash, -Infinity, Infinity)) {
      if (start !== next || !isWhole || !this.soundBytes(inputHash, start)) {
        return this.deleteChunks('input_hash = ? AND first_frame >= ?', inputHash, start);
      }
      next += length;
    }
    return 0;
  }

  discard(inputHash: string): void {
    this.deleteChunks('input_hash = ?', inputHash);
  }

  /** Deletes the frames of every other hash, and returns how many went. */
  keepOnly(inputHashes: readonly string[]): number {
    const others = 'input_hash NOT IN (SELECT value FROM json_each(?))';
    const kept = JSON.stringify(inputHashes);
    const remove = this.database.transaction(() => {
      this.database.prepare(`DELETE FROM last_simulated WHERE ${others}`).run(kept);
      return this.deleteChunks(others, kept);
    });
    return remove.immediate();
  }

  private deleteChunks(condition: string, ...values: unknown[]): number {
    return this.database
      .prepare<unknown[], number>(`DELETE FROM chunks WHERE ${condition} RETURNING frame_count`)
      .pluck()
      .all(...values)
      .reduce((sum, count) => sum + count, 0);
  }

  private places(inputHash: string, first: number, end: number): ChunkPlace[] {
    return this.database
      .prepare<object, ChunkPlace>(
        `SELECT first_frame AS start, frame_count AS length,
           typeof(positions) = 'blob' AND length(positions) > 0
             AND length(positions) = ${3 * VALUE_BYTES} * frame_count * :vertexCount
             AND length(residuals) = ${VALUE_BYTES} * frame_count AS isWhole
         FROM chunks
         WHERE input_hash = :inputHash AND first_frame < :end AND first_frame + frame_count > :first
         ORDER BY first_frame`,
      )
      .all({ inputHash, first, end, vertexCount: this.stored(inputHash).vertexCount });
  }

  /** The chunks of these frames, once it is sure that they leave no gap and are as long as they say. */
  private wholeChunks(inputHash: string, first: number, end: number): ChunkPlace[] {
    const chunks = this.places(inputHash, first, end);
    let next = Math.min(first, chunks.at(0)?.start ?? first);
    for (const { start, length, isWhole } of chunks) {
      if (start !== next || !isWhole) this.damaged(inputHash, next);
      next += length;
    }
    return next >= end ? chunks : this.damaged(inputHash, next);
  }

  /** Undefined where the chunk does not match its checksum. */
  private soundBytes(inputHash: string, start: number): ChunkBytes | undefined {
    const source = hasChecksums(this.database)
      ? 'checksum FROM chunks LEFT JOIN chunk_checksums USING (input_hash, first_frame)'
      : 'NULL AS checksum FROM chunks';
    const row = this.database
      .prepare<[string, number], Record<keyof ChunkBytes | 'checksum', unknown>>(
        `SELECT residuals, positions, ${source} WHERE input_hash = ? AND first_frame = ?`,
      )
      .get(inputHash, start);
    if (!row) return undefined;
    const [residuals, positions] = [row.residuals, row.positions].map(blobOf);
    const isSound = row.checksum === null || row.checksum === checksumOf(residuals, positions);
    return isSound ? { residuals, positions } : undefined;
  }

  private damaged(inputHash: string, frame: number): never {
    const sequence = this.database
      .prepare<[string], string>('SELECT sequence FROM last_simulated WHERE input_hash = ?')
      .pluck()
      .get(inputHash);
    const place = `frame ${frame}${sequence === undefined ? '' : ` of "${sequence}"`}`;
    throw new InputError(
      `${this.database.name}: the project is damaged at ${place}. Simulate it again. In the ` +
        'window, first choose "Delete out-of-date frames" in the File menu.',
    );
  }
}
