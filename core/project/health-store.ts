import type { Finding } from '../health/problem.ts';
import { type Connection, hasChecksums, isUnwritable } from './database.ts';
import { readFindings } from './stored-json.ts';

/** Which findings are meant: those of these frames, by checks and a scene with this hash. */
export interface HealthKey {
  readonly inputHash: string;
  readonly basis: string;
}

/** What the checks found in each whole sequence. A row goes when any of its frames does. */
export class HealthStore {
  private readonly database: Connection;
  /** Those that the file could not take, for as long as it is open. */
  private readonly unsaved = new Map<string, readonly Finding[]>();

  constructor(database: Connection) {
    this.database = database;
  }

  /** A damaged row counts as none, since the frames can be checked again. */
  read({ inputHash, basis }: HealthKey): readonly Finding[] | undefined {
    const unsaved = this.unsaved.get(inputHash + basis);
    if (unsaved || !hasChecksums(this.database)) return unsaved;
    const json = this.database
      .prepare<[string, string], string>(
        'SELECT json FROM health WHERE input_hash = ? AND basis = ?',
      )
      .pluck()
      .get(inputHash, basis);
    return json === undefined ? undefined : readFindings(json);
  }

  write({ inputHash, basis }: HealthKey, findings: readonly Finding[]): void {
    try {
      if (hasChecksums(this.database)) {
        this.database
          .prepare(
            `REPLACE INTO health SELECT input_hash, first_frame, ?, ? FROM chunks
             WHERE input_hash = ? ORDER BY first_frame DESC LIMIT 1`,
          )
          .run(basis, JSON.stringify(findings), inputHash);
        return;
      }
    } catch (error) {
      if (!isUnwritable(error)) throw error;
    }
    this.unsaved.set(inputHash + basis, findings);
  }
}
