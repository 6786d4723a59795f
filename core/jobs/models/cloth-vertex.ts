import { InputError } from '../../errors/input-error.ts';
import type { ImportedMesh } from '../../mesh/imported-mesh.ts';

/** The loaded mesh's number for a vertex of the mesh file. */
export function clothVertex({ meshVertex }: ImportedMesh, vertex: number): number {
  if (vertex >= meshVertex.length) {
    throw new InputError(
      `Vertex ${vertex} is out of range; the mesh's vertices are 0 to ${meshVertex.length - 1}.`,
    );
  }
  if (meshVertex[vertex] < 0) throw new InputError(`Vertex ${vertex} is not part of the cloth.`);
  return meshVertex[vertex];
}
