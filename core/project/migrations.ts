import type Database from 'better-sqlite3';
import { blobOf, checksumOf } from './checksum.ts';

/**
 * Step N takes a file from schema version N to N + 1. A step that has shipped never changes.
 * Blobs come last in a row, so that reading its other columns does not page through them.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE scene (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE files (
    path TEXT PRIMARY KEY,
    hash TEXT NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE chunks (
    input_hash TEXT NOT NULL,
    first_frame INTEGER NOT NULL,
    frame_count INTEGER NOT NULL,
    vertex_count INTEGER NOT NULL,
    unconverged INTEGER NOT NULL,
    residuals BLOB NOT NULL,
    positions BLOB NOT NULL,
    PRIMARY KEY (input_hash, first_frame)
  ) STRICT;

  CREATE TABLE last_simulated (
    sequence TEXT PRIMARY KEY,
    input_hash TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    finished INTEGER NOT NULL DEFAULT 0,
    input_hash TEXT NOT NULL,
    rig_hash TEXT NOT NULL,
    preset TEXT NOT NULL,
    settings TEXT NOT NULL,
    step INTEGER NOT NULL DEFAULT 0,
    error TEXT,
    UNIQUE (name, finished)
  ) STRICT;

  CREATE TABLE weights (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE losses (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    step INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (run, step)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE evaluations (
    run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    input_hash TEXT NOT NULL,
    json TEXT NOT NULL
  ) STRICT;
  `,
  // The frames' checksums have a table of their own, so that no frame has to be written again.
  `
  CREATE TABLE chunk_checksums (
    input_hash TEXT NOT NULL,
    first_frame INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    PRIMARY KEY (input_hash, first_frame),
    FOREIGN KEY (input_hash, first_frame) REFERENCES chunks ON DELETE CASCADE ON UPDATE CASCADE
  ) STRICT, WITHOUT ROWID;

  INSERT INTO chunk_checksums
    SELECT input_hash, first_frame, checksum(residuals, positions) FROM chunks;

  ALTER TABLE weights RENAME TO whole_weights;

  CREATE TABLE weights (
    run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    start INTEGER NOT NULL,
    total INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (run, start)
  ) STRICT;

  INSERT INTO weights
    SELECT run, 0, length(bytes), checksum(bytes), bytes FROM whole_weights
    WHERE run IN (SELECT id FROM runs);

  DROP TABLE whole_weights;

  CREATE TABLE checkpoints (
    input_hash TEXT PRIMARY KEY,
    checksum INTEGER NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE health (
    input_hash TEXT PRIMARY KEY,
    last_chunk INTEGER NOT NULL,
    basis TEXT NOT NULL,
    json TEXT NOT NULL,
    FOREIGN KEY (input_hash, last_chunk) REFERENCES chunks ON DELETE CASCADE ON UPDATE CASCADE
  ) STRICT;
  `,
  `
  CREATE TABLE history (
    id INTEGER PRIMARY KEY,
    parent INTEGER,
    current INTEGER NOT NULL,
    saved_at TEXT,
    label TEXT NOT NULL,
    changes TEXT NOT NULL,
    scene BLOB NOT NULL
  ) STRICT;
  `,
];

export function runMigrations(database: Database.Database, steps: readonly string[]): void {
  database.function('checksum', { varargs: true, directOnly: true }, (...values: unknown[]) =>
    checksumOf(...values.map(blobOf)),
  );
  for (const step of steps) database.exec(step);
}
