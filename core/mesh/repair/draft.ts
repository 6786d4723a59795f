import { positionOf } from '../../linalg/vector3.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import { boundingBox } from '../measure.ts';
import { type TriangleMesh, triangleCount, vertexCount } from '../triangle-mesh.ts';

export type Face = [number, number, number];

/** About what single precision resolves, as a share of the mesh's diagonal. */
const RESOLUTION = 1e-7;
/** A sliver is lower than both of these: shares of its longest side, and of the diagonal. */
const SLIVER_ASPECT = 1e-3;
const SLIVER_HEIGHT = 1e-4;

/** A mesh under repair. Its vertices keep their indices, and only its faces change. */
export class Draft {
  readonly positions: Float64Array;
  /** Points no further apart than this are in the same place. */
  readonly tolerance: number;
  readonly merged: DisjointSets;
  faces: Face[];
  /** Whether slivers count as having no area. */
  takesSlivers = false;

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

  /** A face with this longest side is flat if it is no higher than this. */
  flatHeight(longestSide: number): number {
    if (!this.takesSlivers) return this.tolerance;
    const ofMesh = (SLIVER_HEIGHT / RESOLUTION) * this.tolerance;
    return Math.max(this.tolerance, Math.min(SLIVER_ASPECT * longestSide, ofMesh));
  }

  /** Points the faces at the lowest vertex of each merged set. */
  applyMerges(): void {
    this.faces = this.faces.map((face) => face.map((vertex) => this.merged.find(vertex)) as Face);
  }

  /** Returns those that went. */
  removeFaces(isUnwanted: (face: Face, at: number) => boolean): Face[] {
    const removed: Face[] = [];
    const kept: Face[] = [];
    this.faces.forEach((face, at) => (isUnwanted(face, at) ? removed : kept).push(face));
    this.faces = kept;
    return removed;
  }
}
