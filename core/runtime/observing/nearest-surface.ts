import { type TriangleMesh, vertexCount } from '../../mesh/triangle-mesh.ts';

/** The search starts at the nearest of about so many vertices, and walks on from there. */
const MOST_SEEDS = 150;

/** A point on a triangle, as a weighted sum of its corners. */
export interface SurfacePoint {
  readonly corners: Int32Array;
  readonly weights: Float64Array;
}

/** Finds the nearest point on a cloth whose shape is new each time, so that no tree would pay. */
export class NearestSurface {
  private readonly triangles: Uint32Array;
  /** For each vertex, the first corner of each triangle round it. */
  private readonly fans: number[][];
  private readonly seeds: Int32Array;
  private readonly found: SurfacePoint = {
    corners: new Int32Array(3),
    weights: new Float64Array(3),
  };

  constructor(mesh: TriangleMesh) {
    this.triangles = mesh.triangles;
    this.fans = Array.from({ length: vertexCount(mesh) }, () => []);
    mesh.triangles.forEach((vertex, corner) => this.fans[vertex].push(corner - (corner % 3)));
    this.seeds = farthestPoints(
      mesh.positions,
      this.fans.flatMap((fan, vertex) => (fan.length > 0 ? vertex : [])),
    );
  }

  /** `near` is a vertex that was nearest in a like shape. The next call overwrites the result. */
  find(shape: Float32Array, x: number, y: number, z: number, near?: number): SurfacePoint {
    const { triangles, fans, seeds } = this;
    let nearest = near ?? seeds[0];
    let least = squaredFrom(shape, nearest, x, y, z);
    for (let at = 1; near === undefined && at < seeds.length; at++) {
      const squared = squaredFrom(shape, seeds[at], x, y, z);
      if (squared >= least) continue;
      nearest = seeds[at];
      least = squared;
    }
    for (let from = -1; from !== nearest;) {
      from = nearest;
      for (const first of fans[from]) {
        for (let corner = first; corner < first + 3; corner++) {
          const squared = squaredFrom(shape, triangles[corner], x, y, z);
          if (!(squared < least)) continue;
          nearest = triangles[corner];
          least = squared;
        }
      }
    }
    for (let corner = 0; corner < 3; corner++) {
      this.found.corners[corner] = nearest;
      this.found.weights[corner] = 1 / 3;
    }
    for (const first of fans[nearest]) least = this.tryTriangle(shape, first, x, y, z, least);
    return this.found;
  }

  /** Takes this triangle's nearest point if its squared distance is under `least`, and returns the lesser. */
  private tryTriangle(
    shape: Float32Array,
    first: number,
    x: number,
    y: number,
    z: number,
    least: number,
  ): number {
    const { triangles, found } = this;
    const a = 3 * triangles[first];
    const b = 3 * triangles[first + 1];
    const c = 3 * triangles[first + 2];
    // Inner products of the sides u = b − a and v = c − a, and of the point p from a.
    let uu = 0;
    let uv = 0;
    let vv = 0;
    let pu = 0;
    let pv = 0;
    let pp = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = shape[b + axis] - shape[a + axis];
      const v = shape[c + axis] - shape[a + axis];
      const p = (axis === 0 ? x : axis === 1 ? y : z) - shape[a + axis];
      uu += u * u;
      uv += u * v;
      vv += v * v;
      pu += p * u;
      pv += p * v;
      pp += p * p;
    }
    const determinant = uu * vv - uv * uv;
    let s = (vv * pu - uv * pv) / determinant;
    let t = (uu * pv - uv * pu) / determinant;
    const isInside = s >= 0 && t >= 0 && s + t <= 1;
    for (let side = 0; side < (isInside ? 1 : 3); side++) {
      if (!isInside) {
        const across = side === 2 ? clamped((pv - pu + uu - uv) / (uu - 2 * uv + vv)) : 0;
        s = side === 0 ? clamped(pu / uu) : side === 1 ? 0 : 1 - across;
        t = side === 1 ? clamped(pv / vv) : across;
      }
      const squared = pp - 2 * (s * pu + t * pv) + s * s * uu + 2 * s * t * uv + t * t * vv;
      if (!(squared < least)) continue;
      least = squared;
      for (let corner = 0; corner < 3; corner++) found.corners[corner] = triangles[first + corner];
      found.weights[0] = 1 - s - t;
      found.weights[1] = s;
      found.weights[2] = t;
    }
    return least;
  }
}

function clamped(share: number): number {
  return share > 0 ? Math.min(share, 1) : 0;
}

function squaredFrom(shape: Float32Array, vertex: number, x: number, y: number, z: number): number {
  const dx = shape[3 * vertex] - x;
  const dy = shape[3 * vertex + 1] - y;
  const dz = shape[3 * vertex + 2] - z;
  return dx * dx + dy * dy + dz * dz;
}

/** Some of the candidates, each as far as can be from those before it. */
function farthestPoints(positions: Float64Array, candidates: readonly number[]): Int32Array {
  const rest = Float32Array.from(positions);
  const gaps = candidates.map(() => Infinity);
  let next = 0;
  return Int32Array.from({ length: Math.min(MOST_SEEDS, candidates.length) }, () => {
    const seed = candidates[next];
    const [x, y, z] = rest.subarray(3 * seed, 3 * seed + 3);
    candidates.forEach((vertex, at) => {
      gaps[at] = Math.min(gaps[at], squaredFrom(rest, vertex, x, y, z));
    });
    next = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
    return seed;
  });
}
