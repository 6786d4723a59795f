import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

export type RepairKind =
  'split-seams' | 'zero-area-faces' | 'duplicate-faces' | 'mixed-winding' | 'unused-vertices';

export interface Repair {
  readonly kind: RepairKind;
  readonly count: number;
  /** Such as "removed 6 unused vertices". */
  readonly message: string;
}

/** A mesh fit to simulate, and how it relates to its source: a file, or a generator's grid. */
export interface ImportedMesh {
  readonly mesh: TriangleMesh;
  readonly repairs: readonly Repair[];
  /** For each vertex of `mesh`, its index in the source. Ascending. */
  readonly sourceVertex: Uint32Array;
  /** For each vertex of the source, the vertex of `mesh` that it became, or −1. */
  readonly meshVertex: Int32Array;
}

/** Drops the vertices that no triangle uses, and keeps the order of the rest. */
export function withoutUnusedVertices(source: TriangleMesh): ImportedMesh {
  const sourceVertex = Uint32Array.from(new Set(source.triangles)).sort();
  const meshVertex = new Int32Array(vertexCount(source)).fill(-1);
  const positions = new Float64Array(3 * sourceVertex.length);
  sourceVertex.forEach((from, vertex) => {
    meshVertex[from] = vertex;
    positions.set(source.positions.subarray(3 * from, 3 * from + 3), 3 * vertex);
  });
  const triangles = source.triangles.map((from) => meshVertex[from]);
  return { mesh: { positions, triangles }, repairs: [], sourceVertex, meshVertex };
}
