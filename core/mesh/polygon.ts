import earcut from 'earcut';
import { cross, dot, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';

/** Triangles that cover a polygon, convex or not, and face the same way. A fan where one fits. */
export function triangulatePolygon(positions: ArrayLike<number>, corners: number[]): number[] {
  if (corners.length === 3) return corners;
  const points = corners.map((vertex) => positionOf(positions, vertex));
  const normalOf = ([a, b, c]: number[]): Vector3 =>
    cross(subtract(points[b], points[a]), subtract(points[c], points[a]));
  const vertices = (triangles: number[][]): number[] => triangles.flat().map((at) => corners[at]);

  const fan = corners.slice(2).map((_, at) => [0, at + 1, at + 2]);
  const fanNormals = fan.map(normalOf);
  const normal = fanNormals.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
  const shares = fanNormals.map((part) => dot(part, normal) / dot(normal, normal));
  if (shares.every((share) => share > 1e-9)) return vertices(fan);

  const extents = normal.map(Math.abs);
  const dropped = extents.indexOf(Math.max(...extents));
  const flat = earcut(points.flatMap((point) => point.filter((_, axis) => axis !== dropped)));
  const ears = Array.from({ length: flat.length / 3 }, (_, at) => flat.slice(3 * at, 3 * at + 3));
  // Earcut may skip a corner on a straight side, which would unhook the neighbouring face.
  if (ears.length < fan.length && !shares.some((share) => share < -1e-9)) return vertices(fan);
  const facing = ears.reduce((sum, ear) => sum + dot(normalOf(ear), normal), 0);
  return vertices(facing < 0 ? ears.map((ear) => ear.toReversed()) : ears);
}
