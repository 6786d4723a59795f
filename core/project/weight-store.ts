import { blobOf, checksumOf } from './checksum.ts';
import { type Connection, hasChecksums, upgrade } from './database.ts';

/** better-sqlite3 refuses a blob of 512 MiB, and copies each one that it writes or reads. */
export const PIECE_BYTES: number = 8 * 2 ** 20;

interface Piece {
  readonly start: number;
  readonly total: number;
  readonly checksum: number | null;
  readonly bytes: unknown;
}

/** Each run's checkpoint or model file, of any size, in pieces with checksums. */
export class WeightStore {
  private readonly database: Connection;

  constructor(database: Connection) {
    this.database = database;
  }

  /** Undefined where the run has none. */
  read(run: number): Uint8Array | 'damaged' | undefined {
    // In one transaction, since another process may be replacing them.
    return this.database.transaction(() => {
      const whole = Buffer.alloc(this.byteLength(run));
      let end = 0;
      for (const { start, total, checksum, bytes } of this.pieces(run)) {
        const piece = blobOf(bytes);
        const isSound = checksum === null || checksum === checksumOf(piece);
        if (!isSound || start !== end || total !== whole.length) return 'damaged';
        whole.set(piece, start);
        end += piece.length;
      }
      if (end !== whole.length) return 'damaged';
      return end > 0 ? whole : undefined;
    })();
  }

  /** Replaces what the run had. Call it within a transaction. */
  write(run: number, bytes: Uint8Array): void {
    upgrade(this.database);
    this.database.prepare('DELETE FROM weights WHERE run = ?').run(run);
    const insert = this.database.prepare('INSERT INTO weights VALUES (?, ?, ?, ?, ?)');
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      const piece = bytes.subarray(start, start + PIECE_BYTES);
      insert.run(run, start, bytes.length, checksumOf(piece), piece);
    }
  }

  private byteLength(run: number): number {
    return this.database
      .prepare('SELECT total(length(bytes)) FROM weights WHERE run = ?')
      .pluck()
      .get(run) as number;
  }

  private pieces(run: number): Iterable<Piece> {
    const columns = hasChecksums(this.database)
      ? 'start, total, checksum'
      : '0 AS start, length(bytes) AS total, NULL AS checksum';
    return this.database
      .prepare<[number], Piece>(
        `SELECT ${columns}, bytes FROM weights WHERE run = ? ORDER BY start`,
      )
      .iterate(run);
  }
}
