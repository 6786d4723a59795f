// MeshGraphNets' `mesh_pos`: coordinates in which each edge has its rest length.
import {
  AXES,
  cross,
  dot,
  length,
  normalised,
  type Point,
  positionOf,
  subtract,
} from '../../linalg/vector3.ts';
import type { Surface } from './clip.ts';

/** Of the cloth's size. It allows for a file whose numbers are rounded. */
const FLATNESS = 1e-4;

function furthest(points: readonly Point[], distance: (point: Point) => number): Point {
  return points.reduce((best, point) => (distance(point) > distance(best) ? point : best));
}

/** Two perpendicular unit vectors in the cloth's plane, or undefined if it is curved. */
export function planeOf({ positions, corners }: Surface): Point[] | undefined {
  const origin = positionOf(positions, corners[0]);
  const offsets = Array.from(new Set(corners), (at) => subtract(positionOf(positions, at), origin));
  const longest = furthest(offsets, length);
  const isNormal = (direction: Point): boolean =>
    offsets.every((offset) => Math.abs(dot(offset, direction)) <= FLATNESS * length(longest));

  const axes = AXES.map(({ direction }) => direction);
  const flatAxis = axes.findLast(isNormal);
  if (flatAxis) return axes.filter((axis) => axis !== flatAxis);
  const widest = furthest(offsets, (offset) => length(cross(longest, offset)));
  const normal = normalised(cross(longest, widest));
  return isNormal(normal) ? [longest, cross(normal, longest)].map(normalised) : undefined;
}

/** [vertex, 2] for a flat cloth, in whatever plane, and [vertex, 3] for a curved one. */
export function meshSpace(surface: Surface): Float32Array {
  const { positions } = surface;
  const plane = planeOf(surface);
  if (!plane) return Float32Array.from(positions);
  return Float32Array.from({ length: (2 * positions.length) / 3 }, (_, at) =>
    dot(positionOf(positions, at >> 1), plane[at % 2]),
  );
}
