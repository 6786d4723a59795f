// A project's frames by way of SQL, without the code that copies them.
import Database from 'better-sqlite3';
import type { Project } from '../../core/project/project.ts';

type Row = { hash: string; positions: string; residuals: string };

function allChunks(file: string): Row[] {
  const database = new Database(file, { readonly: true });
  const rows = database
    .prepare<[], Row>(
      `SELECT input_hash AS hash, hex(positions) AS positions, hex(residuals) AS residuals
       FROM chunks ORDER BY input_hash, first_frame`,
    )
    .all();
  database.close();
  return rows;
}

/** Each hash's positions and residuals in hexadecimal, however they were cut into chunks. */
export function frameBytes(file: string): Row[] {
  return Array.from(
    Map.groupBy(allChunks(file), ({ hash }) => hash),
    ([hash, rows]) => ({
      hash,
      positions: rows.map((row) => row.positions).join(''),
      residuals: rows.map((row) => row.residuals).join(''),
    }),
  );
}

/** Leaves a sequence as a run that was stopped after this many frames would. */
export function cutShort(project: Project, name: string, frames: number): void {
  const { cloth, sequences } = project.resolved();
  const { inputHash } = project.resolved().find(name);
  const stored = frameBytes(project.path).find(({ hash }) => hash === inputHash);
  const bytes = Uint8Array.from(Buffer.from(stored?.residuals ?? '', 'hex'));
  const residuals = new Float64Array(bytes.buffer, 0, frames);
  const positions = project.frames.read(inputHash, 0, frames);
  project.frames.keepOnly(sequences.map((one) => one.inputHash).filter((one) => one !== inputHash));
  project.frames.append(name, inputHash, { firstFrame: 0, positions, residuals }, cloth.tolerance);
}
