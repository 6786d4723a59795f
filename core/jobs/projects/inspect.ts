import { type ImportOptions, importMesh } from '../../formats/mesh-readers.ts';
import type { ImportedMesh } from '../../mesh/imported-mesh.ts';
import { inspectMesh, type MeshReport } from '../../mesh/inspect.ts';
import { MESH_CODECS } from '../../project/mesh-codecs.ts';

/** In the file's own units and axes. */
export function importMeshFile(
  fileName: string,
  bytes: Uint8Array,
  options: ImportOptions = {},
): ImportedMesh {
  return importMesh(bytes, fileName, { ...options, codecs: MESH_CODECS });
}

/** What import makes of a file, in the file's own units. */
export function inspectMeshFile(
  fileName: string,
  bytes: Uint8Array,
  options?: ImportOptions,
): MeshReport {
  return inspectMesh(importMeshFile(fileName, bytes, options));
}
