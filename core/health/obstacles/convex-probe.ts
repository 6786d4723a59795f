import { byAxis, type Point, type Vector3 } from '../../linalg/vector3.ts';
import type { Probe } from './probe.ts';

/** m. Contact is a stiff spring, so cloth under a load sinks in a little. */
const ALLOWED_DEPTH = 0.001;
/** Enough to bring a triangle of 100 m down to 0.1 mm. */
const MOST_DIVISIONS = 20;

/** All points within `radius` of a box. Spheres, capsules, boxes and floors are all of this form. */
export interface RoundedBox {
  readonly center: Point;
  readonly halfSize: Point;
  readonly radius: number;
}

/**
 * Branch and bound on the signed distance. That of a convex shape lies above each of its tangent
 * planes, so the plane at a triangle's centre clears most triangles at once, and the rest are divided.
 */
export function convexProbe({ center, halfSize, radius }: RoundedBox): Probe {
  const [halfX, halfY, halfZ] = halfSize;
  const allowed = Math.min(ALLOWED_DEPTH, (Math.min(...halfSize) + radius) / 3);
  /** At the latest point of `signedDistance`. */
  const normal = new Float64Array(3);

  function signedDistance(x: number, y: number, z: number): number {
    const overX = Math.abs(x) - halfX;
    const overY = Math.abs(y) - halfY;
    const overZ = Math.abs(z) - halfZ;
    const most = Math.max(overX, overY, overZ);
    const signX = x < 0 ? -1 : 1;
    const signY = y < 0 ? -1 : 1;
    const signZ = z < 0 ? -1 : 1;
    if (most <= 0) {
      normal.fill(0);
      if (most === overX) normal[0] = signX;
      else if (most === overY) normal[1] = signY;
      else normal[2] = signZ;
      return most - radius;
    }
    const outX = Math.max(overX, 0);
    const outY = Math.max(overY, 0);
    const outZ = Math.max(overZ, 0);
    const distance = Math.sqrt(outX * outX + outY * outY + outZ * outZ);
    normal[0] = (signX * outX) / distance;
    normal[1] = (signY * outY) / distance;
    normal[2] = (signZ * outZ) / distance;
    return distance - radius;
  }

  /** In the triangle whose corners begin at these indices of `p`. */
  function deepPoint(
    p: Float64Array,
    a: number,
    b: number,
    c: number,
    divisions: number,
  ): Vector3 | undefined {
    const x = (p[a] + p[b] + p[c]) / 3;
    const y = (p[a + 1] + p[b + 1] + p[c + 1]) / 3;
    const z = (p[a + 2] + p[b + 2] + p[c + 2]) / 3;
    const distance = signedDistance(x - center[0], y - center[1], z - center[2]);
    if (distance < -allowed) return [x, y, z];
    const atA = alongNormal(p, a);
    const atB = alongNormal(p, b);
    const atC = alongNormal(p, c);
    const bound = distance + Math.min(atA, atB, atC) - (atA + atB + atC) / 3;
    // The gap between the two depths ends the search.
    return bound < -1.5 * allowed && divisions < MOST_DIVISIONS
      ? deepPointInQuarters(p, [a, b, c], divisions + 1)
      : undefined;
  }

  function alongNormal(p: Float64Array, at: number): number {
    return normal[0] * p[at] + normal[1] * p[at + 1] + normal[2] * p[at + 2];
  }

  function deepPointInQuarters(
    p: Float64Array,
    corners: number[],
    divisions: number,
  ): Vector3 | undefined {
    // The three corners, and then the middle of the side after each.
    const points = new Float64Array(18);
    for (let at = 0; at < 9; at++) points[at] = p[corners[Math.floor(at / 3)] + (at % 3)];
    for (let at = 0; at < 9; at++) points[9 + at] = (points[at] + points[(at + 3) % 9]) / 2;
    return (
      deepPoint(points, 0, 9, 15, divisions) ??
      deepPoint(points, 3, 12, 9, divisions) ??
      deepPoint(points, 6, 15, 12, divisions) ??
      deepPoint(points, 9, 12, 15, divisions)
    );
  }

  const corner = (side: number): Vector3 =>
    byAxis((axis) => center[axis] + side * (halfSize[axis] + radius));
  return {
    bounds: { min: corner(-1), max: corner(1) },
    blocks: (from, to) => deepPoint(Float64Array.of(...from, ...to), 0, 3, 3, 0) !== undefined,
    searchOn:
      ({ triangles }) =>
      (positions) => {
        for (let at = 0; at < triangles.length; at += 3) {
          const point = deepPoint(
            positions,
            3 * triangles[at],
            3 * triangles[at + 1],
            3 * triangles[at + 2],
            0,
          );
          if (point) return point;
        }
        return undefined;
      },
  };
}
