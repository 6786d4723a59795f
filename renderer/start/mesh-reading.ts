import type { MeshReport } from '../../core/mesh/inspect.ts';
import type { JoinOptions } from '../../core/mesh/joining/join-panels.ts';
import { DENSE_VERTICES, MAX_VERTICES } from '../../core/mesh/limits.ts';
import { decodeMesh, type RestMesh } from '../../core/service/api/binary.ts';
import { service } from '../project/service.ts';
import { describeError } from '../shell/notices-store.ts';

export interface MeshChoice extends JoinOptions {
  readonly pieces?: readonly number[];
  readonly simplify?: number;
}

/** What import makes of a file, in the file's own units and axes. */
export interface MeshReading {
  readonly choice: MeshChoice;
  readonly report: MeshReport;
  readonly mesh: RestMesh;
}

export function meshQuery(
  { name: fileName }: File,
  { pieces, ...others }: MeshChoice,
): Omit<MeshChoice, 'pieces'> & { fileName: string; pieces?: string } {
  return { fileName, pieces: pieces?.join(), ...others };
}

export async function readMeshFile(file: File, choice: MeshChoice): Promise<MeshReading> {
  const report = await service.upload('inspectMesh', meshQuery(file, choice), file);
  const mesh = decodeMesh(await service.upload('previewMesh', meshQuery(file, choice), file));
  return { choice, report, mesh };
}

/** The whole file, simplified only if it has more vertices than a cloth may. */
export async function readWholeMesh(file: File): Promise<MeshReading> {
  try {
    return await readMeshFile(file, {});
  } catch (error) {
    if (!describeError(error).includes(`vertices are over the limit of ${MAX_VERTICES}.`))
      throw error;
    return readMeshFile(file, { simplify: DENSE_VERTICES / 2 });
  }
}
