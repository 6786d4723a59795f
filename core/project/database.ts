import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError } from '../errors/input-error.ts';
import { explainFileError } from './file-errors.ts';
import { MIGRATIONS } from './migrations.ts';

export type Connection = Database.Database;

/** "SLVG", in the file's header. */
const APPLICATION_ID = 0x534c5647;
const BUSY_TIMEOUT_MS = 30_000;

/**
 * The rollback journal stays, in place of WAL: each commit is then in the file itself, and the file
 * works in a read-only folder and on a cluster's network disk.
 */
function connect(file: string): Connection {
  const database = new Database(file, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  database.pragma('foreign_keys = ON');
  // Someone else's file may carry triggers and views.
  database.pragma('trusted_schema = OFF');
  return database;
}

function schemaVersion(database: Connection): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function migrate(database: Connection, migrations: readonly string[]): void {
  const upgrade = database.transaction(() => {
    // Read again under the lock, since another process may have upgraded the file meanwhile.
    for (const step of migrations.slice(schemaVersion(database))) database.exec(step);
    database.pragma(`user_version = ${migrations.length}`);
  });
  if (schemaVersion(database) < migrations.length) upgrade.immediate();
}

/** Turns an empty file into a project database. */
export function initialiseDatabase(file: string): Connection {
  const database = connect(file);
  try {
    // Only an empty database takes this. It makes deleted results give their space back.
    database.pragma('auto_vacuum = FULL');
    database.pragma(`application_id = ${APPLICATION_ID}`);
    migrate(database, MIGRATIONS);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Opens a project and brings it up to date. Any other file is refused untouched. */
export function openDatabase(file: string, migrations: readonly string[] = MIGRATIONS): Connection {
  let database: Connection | undefined;
  try {
    if (!statSync(file).isFile()) throw new InputError(`${file}: this is not a Selvage project.`);
    database = connect(file);
    if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
      throw new InputError(`${file}: this is not a Selvage project.`);
    }
    const version = schemaVersion(database);
    if (version > migrations.length) {
      throw new InputError(
        `${file}: a newer Selvage wrote this project (format ${version}, and this one reads up ` +
          `to ${migrations.length}). Upgrade Selvage to open it.`,
      );
    }
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw explainFileError(error, file);
  }
}
