// One `submit` of a project at a time. The lock is the operating system's, taken through SQLite,
// so it ends with its process, however that ends. The file itself means nothing.
import { rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError } from '../../../errors/input-error.ts';
import { explainFileError } from '../../../project/file-errors.ts';

/** The time tells apart two files that were given the same inode. */
function identityOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.ctimeNs}`;
}

function lock(file: string): Database.Database {
  for (;;) {
    const identity = identityOf(file);
    const database = new Database(file, { timeout: 0 });
    try {
      database.pragma('journal_mode = MEMORY');
      database.exec('BEGIN IMMEDIATE');
    } catch (error) {
      database.close();
      throw error;
    }
    // The last holder may have deleted the file since it was opened, and then this locks nothing.
    if (identity !== undefined && identity === identityOf(file)) return database;
    database.close();
  }
}

/** Refuses at once if the lock is held. Returns the function that releases it. */
export function lockSubmission(project: string, lockFile: string): () => void {
  let database: Database.Database;
  try {
    database = lock(lockFile);
  } catch (error) {
    if ((error as { code?: string }).code !== 'SQLITE_BUSY')
      throw explainFileError(error, lockFile);
    throw new InputError(`${project}: another "submit" of it is running. Wait for it to end.`);
  }
  return () => {
    try {
      rmSync(lockFile);
    } catch {
      // Windows deletes no open file. The next submission takes it over.
    }
    database.close();
  };
}
