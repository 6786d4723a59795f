// A project's frames by way of SQL, without the code that copies them.
import Database from 'better-sqlite3';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Project } from '../../core/project/project.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';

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

/** Stores a sequence's first frames and their checkpoint, as an accurate run that stopped there would. */
export function simulateUpTo(project: Project, name: string, frames: number): void {
  const { cloth } = project.resolved();
  const { track, inputHash } = project.resolved().sequence(name);
  const simulator = new ClothSimulator(cloth);
  const positions = new Float64Array(frames * simulator.positions.length);
  const residuals = Float64Array.from({ length: frames }, (_, frame) => {
    const residual =
      frame && simulator.step(posesAt(track, frame), closedAt(track, frame)).residual;
    positions.set(simulator.positions, frame * simulator.positions.length);
    return residual;
  });
  project.frames.append(name, inputHash, { firstFrame: 0, positions, residuals }, cloth.tolerance);
  project.checkpoints.write(inputHash, simulator.save());
}
