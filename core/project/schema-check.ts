// A SQLite file can carry code: triggers, views, virtual tables, and expressions in columns and
// indexes. Any of them could loop for ever or delete results, so a project may hold none.
import Database from 'better-sqlite3';
import { InputError } from '../errors/input-error.ts';
import { quoted } from '../formats/text.ts';
import { damagedProject } from './file-errors.ts';
import { runMigrations } from './migrations.ts';

/** What ANALYZE leaves, in a project that was looked at with another tool. */
const STATISTICS = new Set([
  'CREATE TABLE sqlite_stat1(tbl,idx,stat)',
  'CREATE TABLE sqlite_stat4(tbl,idx,neq,nlt,ndlt,sample)',
]);

/** Each object's name, by the SQL that makes it. SQLite obeys only the SQL. */
function definitionsIn(database: Database.Database): Map<string, string> {
  const rows = database
    .prepare<[], { sql: unknown; name: unknown }>('SELECT sql, name FROM sqlite_schema')
    .all();
  const written = rows.filter(({ sql }) => sql !== null);
  return new Map(written.map(({ sql, name }) => [String(sql).replace(/\s+/g, ' '), String(name)]));
}

/** Refuses a file whose schema is not the very one that these steps make. */
export function checkSchema(database: Database.Database, steps: readonly string[]): void {
  const blank = new Database(':memory:');
  runMigrations(blank, steps);
  const expected = definitionsIn(blank);
  blank.close();

  const found = definitionsIn(database);
  for (const [sql, name] of found) {
    if (expected.has(sql) || STATISTICS.has(sql)) continue;
    throw new InputError(
      `${database.name}: the project is damaged, or another program has changed its tables. ` +
        `Selvage did not write its ${quoted(name)}, and will not open it.`,
    );
  }
  for (const [sql, name] of expected) {
    if (!found.has(sql)) throw damagedProject(database.name, `its table "${name}" is missing`);
  }
}
