import { along, cross, dot, length, type Point, subtract } from '../linalg/vector3.ts';

function distanceToSegment(point: Point, from: Point, to: Point): number {
  const side = subtract(to, from);
  const share = dot(subtract(point, from), side) / dot(side, side) || 0;
  return length(subtract(point, along(from, side, Math.min(Math.max(share, 0), 1))));
}

export function distanceToTriangle(point: Point, [a, b, c]: readonly Point[]): number {
  const normal = cross(subtract(b, a), subtract(c, a));
  const sides = [
    [a, b],
    [b, c],
    [c, a],
  ];
  const isOverFace = sides.every(
    ([from, to]) => dot(cross(subtract(to, from), subtract(point, from)), normal) > 0,
  );
  return isOverFace
    ? Math.abs(dot(subtract(point, a), normal)) / length(normal)
    : Math.min(...sides.map(([from, to]) => distanceToSegment(point, from, to)));
}
