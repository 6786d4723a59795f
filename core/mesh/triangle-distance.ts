import {
  along,
  cross,
  dot,
  length,
  type Point,
  subtract,
  type Vector3,
} from '../linalg/vector3.ts';

export function nearestOnSegment(point: Point, from: Point, to: Point): Vector3 {
  const side = subtract(to, from);
  const share = dot(subtract(point, from), side) / dot(side, side) || 0;
  return along(from, side, Math.min(Math.max(share, 0), 1));
}

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  return length(subtract(point, nearestOnSegment(point, from, to)));
}

function sidesOf([a, b, c]: readonly Point[]): [Point, Point][] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

/** Its normal, if the point lies over the face and not beside it. */
function normalUnder(point: Point, corners: readonly Point[]): Vector3 | undefined {
  const [a, b, c] = corners;
  const normal = cross(subtract(b, a), subtract(c, a));
  const isOverFace = sidesOf(corners).every(
    ([from, to]) => dot(cross(subtract(to, from), subtract(point, from)), normal) > 0,
  );
  return isOverFace ? normal : undefined;
}

export function distanceToTriangle(point: Point, corners: readonly Point[]): number {
  const normal = normalUnder(point, corners);
  return normal
    ? Math.abs(dot(subtract(point, corners[0]), normal)) / length(normal)
    : Math.min(...sidesOf(corners).map(([from, to]) => distanceToSegment(point, from, to)));
}

export function nearestOnTriangle(point: Point, corners: readonly Point[]): Vector3 {
  const normal = normalUnder(point, corners);
  if (normal)
    return along(point, normal, -dot(subtract(point, corners[0]), normal) / dot(normal, normal));
  const gap = (other: Point): number => length(subtract(point, other));
  return sidesOf(corners)
    .map(([from, to]) => nearestOnSegment(point, from, to))
    .reduce((best, next) => (gap(next) < gap(best) ? next : best));
}
