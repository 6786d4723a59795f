// Whether a convex obstacle lies between two points. Both are given in the obstacle's own frame.
import { along, type Point, subtract } from '../linalg/vector3.ts';
import { distanceToSegment } from '../mesh/triangle-distance.ts';
import type { ObstacleShape } from '../scene/obstacles/obstacle.ts';

export type ConvexShape = Exclude<ObstacleShape, { kind: 'mesh' }>;

/** The shares of the way between which the segment is within `half` of zero along one axis. */
function slab(from: number, to: number, half: number): [number, number] {
  if (from === to) return Math.abs(from) < half ? [0, 1] : [1, 0];
  const [low, high] = [-half, half].map((side) => (side - from) / (to - from));
  return [Math.max(0, Math.min(low, high)), Math.min(1, Math.max(low, high))];
}

function crossesCapsule(radius: number, half: number, from: Point, to: Point): boolean {
  if ([-half, half].some((z) => distanceToSegment([0, 0, z], from, to) < radius)) return true;
  const [enters, leaves] = slab(from[2], to[2], half);
  if (enters >= leaves) return false;
  const [first, last] = [enters, leaves].map((share): Point => {
    const [x, y] = along(from, subtract(to, from), share);
    return [x, y, 0];
  });
  return distanceToSegment([0, 0, 0], first, last) < radius;
}

export function blocksSight(shape: ConvexShape, from: Point, to: Point): boolean {
  switch (shape.kind) {
    case 'floor':
      return Math.min(from[2], to[2]) < 0;
    case 'sphere':
      return distanceToSegment([0, 0, 0], from, to) < shape.radius;
    case 'capsule':
      return crossesCapsule(shape.radius, shape.length / 2, from, to);
    case 'box': {
      const slabs = shape.size.map((side, axis) => slab(from[axis], to[axis], side / 2));
      return (
        Math.max(...slabs.map(([enters]) => enters)) <
        Math.min(...slabs.map(([, leaves]) => leaves))
      );
    }
  }
}
