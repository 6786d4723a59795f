// A surface and its frames as glTF's vertex attributes: in metres with Y up, and one UV to a vertex.
import { vertexNormals } from '../../mesh/vertex-normals.ts';
import type { Surface } from './clip.ts';
import { triangleCorners } from './surface.ts';

type Floats = Float32Array<ArrayBuffer>;

export interface VertexAttributes {
  readonly POSITION: Floats;
  readonly NORMAL?: Floats;
}

export class GlbGeometry {
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly uvs?: Floats;
  /** The surface's vertex for each of glTF's. One on a seam gets copies, after all the others. */
  readonly sources: number[];
  private readonly surface: Surface;
  /** Before the seams are split, so that none shows in the shading. */
  private readonly clockwiseTriangles: Uint32Array;

  constructor(surface: Surface) {
    const corners = triangleCorners(surface);
    const sources = Array.from({ length: surface.positions.length / 3 }, (_, vertex) => vertex);
    const uvs = new Array<number>(2 * sources.length).fill(0);
    const used = new Set<number>();
    const known = new Map<string, number>();
    this.indices = corners.map((corner) => {
      const vertex = surface.corners[corner];
      if (!surface.uvs) return vertex;
      const [u, v] = surface.uvs.subarray(2 * corner, 2 * corner + 2);
      const key = `${vertex} ${u} ${v}`;
      const index = known.get(key) ?? (used.has(vertex) ? sources.push(vertex) - 1 : vertex);
      known.set(key, index);
      used.add(vertex);
      [uvs[2 * index], uvs[2 * index + 1]] = [u, 1 - v];
      return index;
    });
    this.uvs = surface.uvs && Float32Array.from(uvs);
    this.sources = sources;
    this.surface = surface;
    this.clockwiseTriangles = corners.map((corner) => surface.corners[corner]).reverse();
  }

  /** `points` is [vertex, 3], in the surface's own units and axes. */
  attributes(points: ArrayLike<number>, withNormals: boolean): VertexAttributes {
    const { scale, up } = this.surface;
    const positions = new Float32Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      positions[at] = scale * points[at];
      positions[at + 1] = scale * (up === 'y' ? points[at + 1] : points[at + 2]);
      positions[at + 2] = scale * (up === 'y' ? points[at + 2] : -points[at + 1]);
    }
    const POSITION = this.splitAtSeams(positions);
    if (!withNormals) return { POSITION };
    const normals = vertexNormals(positions, this.clockwiseTriangles);
    // glTF requires unit length, also of a vertex that no triangle uses.
    for (let at = 0; at < normals.length; at += 3) {
      if (!normals[at] && !normals[at + 1] && !normals[at + 2]) normals[at + 1] = 1;
    }
    return { POSITION, NORMAL: this.splitAtSeams(normals) };
  }

  private splitAtSeams(vectors: Float32Array): Floats {
    const split = new Float32Array(3 * this.sources.length);
    this.sources.forEach((from, vertex) => {
      for (let axis = 0; axis < 3; axis++) split[3 * vertex + axis] = vectors[3 * from + axis];
    });
    return split;
  }
}
