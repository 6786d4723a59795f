import { type Vector3 } from '../linalg/vector3.ts';
import { type TriangleMesh, vertexCount } from './triangle-mesh.ts';

export type RepairKind =
  | 'split-seams'
  | 'zero-area-faces'
  | 'duplicate-faces'
  | 'mixed-winding'
  | 'unused-vertices'
  | 'slivers'
  | 'non-manifold-edges'
  | 'other-pieces'
  | 'back-faces'
  | 'near-seams'
  | 'stitches'
  | 'simplified';

export interface Repair {
  readonly kind: RepairKind;
  readonly count: number;
  /** Such as "removed 6 unused vertices". */
  readonly message: string;
  /** Where, in the units and axes of the mesh: an even sample if there are very many. */
  readonly places: readonly Vector3[];
}

/** Something in a file that needs a key of the scene. `vertex` is one of the source's, where it shows. */
export type JoinAdvice = { readonly count: number; readonly vertex: number } & (
  | { readonly kind: 'back-faces' | 'unused-stitches' | 'tangled-seams' | 'twisted-seams' }
  /** The widest gap, in the file's units. */
  | { readonly kind: 'near-seams'; readonly gap: number }
  | { readonly kind: 'strained-seams'; readonly strain: number }
);

/** A file's own faces, before any repair. Their indices count the file's vertices. */
export interface SourceFaces {
  readonly vertexCount: number;
  /** Three indices for each triangle, with polygons cut up. */
  readonly faces: Uint32Array;
  /** u, v for each entry of `faces`. v runs upwards, as in OBJ; glTF's is 1 − v. */
  readonly uvs?: Float32Array;
  /** Where the file gives any. `ofFace` indexes `names`, for each triangle of `faces`. */
  readonly materials?: { readonly names: readonly string[]; readonly ofFace: Uint32Array };
  /** The faces uncut, where any is not a triangle. `uvs` has u, v for each of `corners`. */
  readonly polygons?: {
    readonly sizes: Uint32Array;
    readonly corners: Uint32Array;
    readonly uvs?: Float32Array;
  };
}

/** A mesh fit to simulate, and how it relates to its source: a file, or a generator's grid. */
export interface ImportedMesh {
  readonly mesh: TriangleMesh;
  readonly repairs: readonly Repair[];
  /** For each vertex of `mesh`, its index in the source. Ascending. */
  readonly sourceVertex: Uint32Array;
  /** For each vertex of the source, the vertex of `mesh` that it became, or −1. */
  readonly meshVertex: Int32Array;
  /**
   * Absent for a generated or simplified mesh. A face with a corner whose `meshVertex` is −1 is no
   * part of the cloth.
   */
  readonly source?: SourceFaces;
  readonly advice?: readonly JoinAdvice[];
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
