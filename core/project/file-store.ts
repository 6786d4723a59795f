import path from 'node:path';
import { InputError } from '../errors/input-error.ts';
import type { Connection } from './database.ts';
import { damagedProject } from './file-errors.ts';
import { hashOf } from './hashes.ts';

/**
 * The meshes and motion tables that a scene names. A path is only a key here, never a place on
 * disk, and its bytes never change, so an earlier scene can be brought back until they are pruned.
 */
export class FileStore {
  private readonly database: Connection;

  constructor(database: Connection) {
    this.database = database;
  }

  paths(): string[] {
    return this.database.prepare<[], string>('SELECT path FROM files ORDER BY path').pluck().all();
  }

  read(file: string): Uint8Array {
    const row = this.database
      .prepare<[string], { hash: string; bytes: Buffer }>(
        'SELECT hash, bytes FROM files WHERE path = ?',
      )
      .get(file);
    if (!row) throw new InputError(`${file}: the project has no such file. Add it first.`);
    if (hashOf(row.bytes) === row.hash) return row.bytes;
    throw damagedProject(this.database.name, `its copy of ${file} has changed`);
  }

  delete(file: string): void {
    this.database.prepare('DELETE FROM files WHERE path = ?').run(file);
  }

  /** Returns the path that the bytes are under: `file`, numbered if that holds other bytes. */
  add(file: string, bytes: Uint8Array): string {
    const hash = hashOf(bytes);
    const extension = path.posix.extname(file);
    const stem = file.slice(0, file.length - extension.length);
    const hashAt = this.database.prepare('SELECT hash FROM files WHERE path = ?').pluck();
    const insert = this.database.transaction(() => {
      for (let copy = 1; ; copy++) {
        const candidate = copy === 1 ? file : `${stem}-${copy}${extension}`;
        const stored = hashAt.get(candidate);
        if (stored === undefined) {
          this.database.prepare('INSERT INTO files VALUES (?, ?, ?)').run(candidate, hash, bytes);
        }
        if (stored === undefined || stored === hash) return candidate;
      }
    });
    return insert.immediate();
  }
}
