import { positionOf } from '../../linalg/vector3.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import { boundingBox } from '../measure.ts';
import { type TriangleMesh, triangleCount, vertexCount } from '../triangle-mesh.ts';

export type Face = [number, number, number];

/** About what single precision resolves, as a share of the mesh's diagonal. */
const RESOLUTION = 1e-7;

/** A mesh under repair. Its vertices keep their indices, and only its faces change. */
export class Draft {
  readonly positions: Float64Array;
  /** Points no further apart than this are in the same place. */
  readonly tolerance: number;
  readonly merged: DisjointSets;
  faces: Face[];

  constructor(mesh: TriangleMesh) {
    const { positions, triangles } = mesh;
    this.positions = positions;
    this.merged = new DisjointSets(vertexCount(mesh));
    this.faces = Array.from({ length: triangleCount(mesh) }, (_, at) => [
      triangles[3 * at],
      triangles[3 * at + 1],
      triangles[3 * at + 2],
    ]);
    const used = [...new Set(triangles)].flatMap((vertex) => positionOf(positions, vertex));
    this.tolerance = RESOLUTION * Math.hypot(...boundingBox(used).size);
  }

  /** Points the faces at the lowest vertex of each merged set. */
  applyMerges(): void {
    this.faces = this.faces.map((face) => face.map((vertex) => this.merged.find(vertex)) as Face);
  }

  /** Returns how many went. */
  removeFaces(isUnwanted: (face: Face, at: number) => boolean): number {
    const before = this.faces.length;
    this.faces = this.faces.filter((face, at) => !isUnwanted(face, at));
    return before - this.faces.length;
  }
}
