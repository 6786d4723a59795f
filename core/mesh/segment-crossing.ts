import { byAxis, type Vector3 } from '../linalg/vector3.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

export interface Crossing {
  readonly point: Vector3;
  /** 1 if the segment runs along the triangle's normal, and −1 if against it. */
  readonly direction: number;
}

/**
 * Where the segment between two of `points` passes through a triangle, by the method of Möller and
 * Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection" (1997).
 *
 * @param margin Both ends must be further than this from the triangle's plane, or it only touches.
 */
export function segmentCrossing(
  points: Float64Array,
  from: number,
  to: number,
  { positions: p, triangles }: TriangleMesh,
  triangle: number,
  margin: number,
): Crossing | undefined {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const sx = points[3 * from] - p[a];
  const sy = points[3 * from + 1] - p[a + 1];
  const sz = points[3 * from + 2] - p[a + 2];
  const dx = points[3 * to] - points[3 * from];
  const dy = points[3 * to + 1] - points[3 * from + 1];
  const dz = points[3 * to + 2] - points[3 * from + 2];
  const height = nx * sx + ny * sy + nz * sz;
  const rise = nx * dx + ny * dy + nz * dz;
  if (!(height * (height + rise) < 0)) return undefined;
  const nearest = Math.min(Math.abs(height), Math.abs(height + rise));
  if (nearest <= margin * Math.sqrt(nx * nx + ny * ny + nz * nz)) return undefined;
  const wx = dy * sz - dz * sy;
  const wy = dz * sx - dx * sz;
  const wz = dx * sy - dy * sx;
  const towardsB = (wx * vx + wy * vy + wz * vz) / rise;
  const towardsC = -(wx * ux + wy * uy + wz * uz) / rise;
  if (towardsB < 0 || towardsC < 0 || towardsB + towardsC > 1) return undefined;
  return { point: pointAlong(points, from, to, -height / rise), direction: Math.sign(rise) };
}

export function pointAlong(points: Float64Array, from: number, to: number, share: number): Vector3 {
  return byAxis((axis) => (1 - share) * points[3 * from + axis] + share * points[3 * to + axis]);
}
