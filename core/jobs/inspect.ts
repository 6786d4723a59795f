import { importMesh } from '../formats/mesh-readers.ts';
import { inspectMesh } from '../mesh/inspect.ts';
import type { MeshReport } from '../mesh/inspect.ts';

/** What import makes of a file, in the file's own units. */
export function inspectMeshFile(fileName: string, bytes: Uint8Array): MeshReport {
  return inspectMesh(importMesh(bytes, fileName));
}
