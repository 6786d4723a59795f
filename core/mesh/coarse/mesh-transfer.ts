import { cross, dot, length, type Point, positionOf, subtract } from '../../linalg/vector3.ts';
import type { ImportedMesh } from '../imported-mesh.ts';
import { nearestKeptVertices } from '../simplify.ts';
import { distanceToTriangle } from '../triangle-distance.ts';
import { type TriangleMesh, triangleCount, vertexCount } from '../triangle-mesh.ts';
import { vertexNormals } from '../vertex-normals.ts';

function cornersOf({ positions, triangles }: TriangleMesh, triangle: number): Point[] {
  return [0, 1, 2].map((corner) => positionOf(positions, triangles[3 * triangle + corner]));
}

/** A point's coordinates along the sides ab and ac, and its height along the unit normal. */
function localCoordinates(point: Point, [a, b, c]: readonly Point[]): number[] {
  const [ab, ac, offset] = [b, c, point].map((end) => subtract(end, a));
  const normal = cross(ab, ac);
  const squared = dot(normal, normal);
  return [
    dot(cross(offset, ac), normal) / squared,
    dot(cross(ab, offset), normal) / squared,
    dot(offset, normal) / length(normal),
  ];
}

/** For each fine vertex. The search follows the surface, so that a near layer is never taken. */
function carryingTriangles(fine: TriangleMesh, coarse: ImportedMesh): Uint32Array {
  const { triangles } = coarse.mesh;
  const cornersAt = Map.groupBy(triangles.keys(), (corner) => triangles[corner]);
  const around = (vertex: number): number[] =>
    (cornersAt.get(vertex) ?? []).map((corner) => Math.floor(corner / 3));
  const nearby = Array.from(coarse.sourceVertex, (_, vertex) => {
    const ring = around(vertex).flatMap((at) => [...triangles.subarray(3 * at, 3 * at + 3)]);
    return [...new Set(ring.flatMap(around))];
  });
  const corners = Array.from({ length: triangleCount(coarse.mesh) }, (_, at) =>
    cornersOf(coarse.mesh, at),
  );
  // Clockwise, as `vertexNormals` has them.
  const normals = corners.map(([a, b, c]) => cross(subtract(c, a), subtract(b, a)));
  const fineNormals = vertexNormals(Float32Array.from(fine.positions), fine.triangles);
  return Uint32Array.from(nearestKeptVertices(fine, coarse.sourceVertex), (kept, vertex) => {
    if (coarse.sourceVertex[kept] === vertex) return around(kept)[0];
    const facing = nearby[kept].filter(
      (at) => dot(normals[at], positionOf(fineNormals, vertex)) > 0,
    );
    const candidates = facing.length > 0 ? facing : nearby[kept];
    const point = positionOf(fine.positions, vertex);
    const distances = candidates.map((at) => distanceToTriangle(point, corners[at]));
    return candidates[distances.indexOf(Math.min(...distances))];
  });
}

/** Carries shapes between a mesh and a coarser one on some of its vertices. */
export class MeshTransfer {
  /** For each fine vertex, the coarse triangle that carries it. */
  readonly carriers: Uint32Array;
  private readonly coarse: ImportedMesh;
  /** [fine vertex, 3]: its `localCoordinates` in that triangle, at rest. */
  private readonly coordinates: Float64Array;

  constructor(fine: TriangleMesh, coarse: ImportedMesh) {
    this.coarse = coarse;
    this.carriers = carryingTriangles(fine, coarse);
    this.coordinates = new Float64Array(3 * vertexCount(fine));
    this.carriers.forEach((triangle, vertex) => {
      const point = positionOf(fine.positions, vertex);
      this.coordinates.set(localCoordinates(point, cornersOf(coarse.mesh, triangle)), 3 * vertex);
    });
  }

  /** One fine shape, at the vertices that the coarse mesh keeps. */
  restrict(shape: ArrayLike<number>): Float64Array {
    const { sourceVertex } = this.coarse;
    return Float64Array.from(
      { length: 3 * sourceVertex.length },
      (_, at) => shape[3 * sourceVertex[Math.floor(at / 3)] + (at % 3)],
    );
  }

  /**
   * Any number of coarse frames, [frame, vertex, 3], at the fine vertices. Each keeps its place in
   * its triangle and its height above it, so the rest shape and its rigid motions come out exactly.
   */
  interpolate(frames: Float32Array | Float64Array): Float64Array {
    const { carriers, coordinates } = this;
    const { positions, triangles } = this.coarse.mesh;
    const fine = new Float64Array((frames.length / positions.length) * coordinates.length);
    for (let first = 0, out = 0; first < frames.length; first += positions.length) {
      for (let vertex = 0; vertex < carriers.length; vertex++) {
        const a = first + 3 * triangles[3 * carriers[vertex]];
        const b = first + 3 * triangles[3 * carriers[vertex] + 1];
        const c = first + 3 * triangles[3 * carriers[vertex] + 2];
        const ux = frames[b] - frames[a];
        const uy = frames[b + 1] - frames[a + 1];
        const uz = frames[b + 2] - frames[a + 2];
        const vx = frames[c] - frames[a];
        const vy = frames[c + 1] - frames[a + 1];
        const vz = frames[c + 2] - frames[a + 2];
        const nx = uy * vz - uz * vy;
        const ny = uz * vx - ux * vz;
        const nz = ux * vy - uy * vx;
        const u = coordinates[3 * vertex];
        const v = coordinates[3 * vertex + 1];
        const w = coordinates[3 * vertex + 2] / (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
        fine[out++] = frames[a] + u * ux + v * vx + w * nx;
        fine[out++] = frames[a + 1] + u * uy + v * vy + w * ny;
        fine[out++] = frames[a + 2] + u * uz + v * vz + w * nz;
      }
    }
    return fine;
  }
}
