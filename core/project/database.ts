import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError } from '../errors/input-error.ts';
import { damagedProject, explainFileError } from './file-errors.ts';
import { MIGRATIONS, runMigrations } from './migrations.ts';
import { checkSchema } from './schema-check.ts';

export type Connection = Database.Database;

/** "SLVG", in the file's header. */
const APPLICATION_ID = 0x534c5647;
const BUSY_TIMEOUT_MS = 30_000;
const PREVENTS_WRITING = /^SQLITE_(READONLY|CANTOPEN|PERM|FULL|IOERR|BUSY|CORRUPT|CONSTRAINT)/;

/** A file that cannot be written, has no room, or has a damaged part, can still be read. */
export function isUnwritable(error: unknown): boolean {
  return error instanceof Database.SqliteError && PREVENTS_WRITING.test(error.code);
}

/** The driver trims a path, and would open another file. */
function checkName(file: string): void {
  if (file === file.trim()) return;
  throw new InputError(`"${file}": a project's path cannot begin or end with a space.`);
}

/**
 * The rollback journal stays, in place of WAL: each commit is then in the file itself, and the file
 * works in a read-only folder and on a cluster's network disk.
 */
function connect(file: string): Connection {
  checkName(file);
  const database = new Database(file, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  database.pragma('foreign_keys = ON');
  // What SQLite advises for a file that may be someone else's.
  database.pragma('trusted_schema = OFF');
  database.pragma('cell_size_check = ON');
  return database;
}

function schemaVersion(database: Connection): number {
  return database.pragma('user_version', { simple: true }) as number;
}

/** False for format 1, which also has each run's weights in one piece. */
export function hasChecksums(database: Connection): boolean {
  return schemaVersion(database) >= 2;
}

export function hasHistory(database: Connection): boolean {
  return schemaVersion(database) >= 3;
}

/** Brings the file to the present format, in one transaction. */
export function upgrade(database: Connection, migrations: readonly string[] = MIGRATIONS): void {
  if (schemaVersion(database) >= migrations.length) return;
  const migrate = database.transaction(() => {
    // Read again under the lock, since another process may have upgraded the file meanwhile.
    const steps = migrations.slice(schemaVersion(database));
    if (steps.length === 0) return;
    runMigrations(database, steps);
    database.pragma(`user_version = ${migrations.length}`);
  });
  migrate.immediate();
}

/** Turns an empty file into a project database. */
export function initialiseDatabase(file: string): Connection {
  const database = connect(file);
  try {
    // Only an empty database takes this. It makes deleted results give their space back.
    database.pragma('auto_vacuum = FULL');
    database.pragma(`application_id = ${APPLICATION_ID}`);
    upgrade(database);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Fills a draft, which takes the name only once it is whole. Never overwrites. */
export function createDatabase(file: string, fill: (database: Connection) => void): void {
  checkName(file);
  const draft = `${file}.${process.pid}.part`;
  try {
    writeFileSync(draft, '');
  } catch (error) {
    throw explainFileError(error, file);
  }
  try {
    const database = initialiseDatabase(draft);
    try {
      database.transaction(fill)(database);
    } finally {
      database.close();
    }
    writeFileSync(file, '', { flag: 'wx' });
    // SQLite would play a deleted project's journal into this one.
    rmSync(`${file}-journal`, { force: true });
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw explainFileError(error, file);
  }
}

function checkFormat(database: Connection, migrations: readonly string[]): void {
  const file = database.name;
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
  if (version < 1) throw damagedProject(file, `there is no format ${version}`);
  checkSchema(database, migrations.slice(0, version));
}

/** Opens a project and leaves it in its own format. Any other file is refused untouched. */
export function openWithoutUpgrade(
  file: string,
  migrations: readonly string[] = MIGRATIONS,
): Connection {
  let database: Connection | undefined;
  try {
    if (!statSync(file).isFile()) throw new InputError(`${file}: this is not a Selvage project.`);
    database = connect(file);
    // In one transaction, since another process may be upgrading the file.
    database.transaction(checkFormat)(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw explainFileError(error, file);
  }
}

/**
 * Opens a project and brings it up to date. Where that cannot be done now, the stores read the older
 * format, and try again before they write.
 */
export function openDatabase(file: string, migrations: readonly string[] = MIGRATIONS): Connection {
  const database = openWithoutUpgrade(file, migrations);
  try {
    upgrade(database, migrations);
  } catch (error) {
    if (isUnwritable(error)) return database;
    database.close();
    throw explainFileError(error, file);
  }
  return database;
}
