import { InputError } from '../errors/input-error.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { MAX_VERTICES } from '../mesh/limits.ts';
import { repairMesh } from '../mesh/repair.ts';
import { type TriangleMesh, vertexCount } from '../mesh/triangle-mesh.ts';
import { readObj } from './obj.ts';

type MeshReader = (bytes: Uint8Array, fileName: string) => TriangleMesh;

const READERS: Readonly<Record<string, MeshReader>> = { '.obj': readObj };

export const MESH_EXTENSIONS = Object.keys(READERS);

/** A mesh as its file has it, unrepaired. The extension, in any letter case, picks the format. */
export function readMesh(bytes: Uint8Array, fileName: string): TriangleMesh {
  const extension = MESH_EXTENSIONS.find((known) => fileName.toLowerCase().endsWith(known));
  if (extension === undefined) {
    throw new InputError(
      `${fileName}: this kind of file is not supported. Use ${MESH_EXTENSIONS.join(', ')}.`,
    );
  }
  return READERS[extension](bytes, fileName);
}

/** A mesh read and repaired, in the file's own units and axes. */
export function importMesh(bytes: Uint8Array, fileName: string): ImportedMesh {
  const imported = repairMesh(readMesh(bytes, fileName));
  const count = vertexCount(imported.mesh);
  if (count === 0) throw new InputError(`${fileName}: every face has zero area.`);
  if (count > MAX_VERTICES) {
    throw new InputError(
      `${fileName}: ${count} vertices are over the limit of ${MAX_VERTICES}. Simplify the mesh.`,
    );
  }
  return imported;
}
