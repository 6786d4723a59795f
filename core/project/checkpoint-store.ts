import { bytesOf } from '../formats/writers/bytes.ts';
import { blobOf, checksumOf } from './checksum.ts';
import { type Connection, hasChecksums, upgrade } from './database.ts';

/** Begins the hash of a fit, whose checkpoint is a few hundred bytes, and is never pruned. */
export const FIT_PREFIX = 'fit-';

/** Where a simulation or a fit had got to, under the hash of its inputs. */
export class CheckpointStore {
  private readonly database: Connection;

  constructor(database: Connection) {
    this.database = database;
  }

  /** A damaged one counts as none, since the work can be done again. */
  read(inputHash: string): Float64Array | undefined {
    if (!hasChecksums(this.database)) return undefined;
    const row = this.database
      .prepare<[string], Record<'checksum' | 'bytes', unknown>>(
        'SELECT checksum, bytes FROM checkpoints WHERE input_hash = ?',
      )
      .get(inputHash);
    const bytes = blobOf(row?.bytes);
    const isSound =
      bytes.length > 0 && bytes.length % 8 === 0 && row?.checksum === checksumOf(bytes);
    return isSound ? new Float64Array(new Uint8Array(bytes).buffer) : undefined;
  }

  /** With no values, the work is finished, and its checkpoint goes. */
  write(inputHash: string, values: Float64Array | undefined): void {
    upgrade(this.database);
    if (values === undefined) {
      this.database.prepare('DELETE FROM checkpoints WHERE input_hash = ?').run(inputHash);
      return;
    }
    const bytes = bytesOf(values);
    this.database
      .prepare('REPLACE INTO checkpoints VALUES (?, ?, ?)')
      .run(inputHash, checksumOf(bytes), bytes);
  }

  keepOnly(inputHashes: readonly string[]): void {
    if (!hasChecksums(this.database)) return;
    this.database
      .prepare(
        `DELETE FROM checkpoints
         WHERE input_hash NOT IN (SELECT value FROM json_each(?)) AND input_hash NOT LIKE '${FIT_PREFIX}%'`,
      )
      .run(JSON.stringify(inputHashes));
  }
}
