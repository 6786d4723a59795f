import { along, byAxis, type Point, subtract, type Vector3 } from './vector3.ts';

/** An axis-aligned bounding box. */
export interface Box {
  readonly min: Point;
  readonly max: Point;
}

/** Around the first three numbers of each row of `stride` values. */
export function boxAround(
  values: ArrayLike<number>,
  stride: number = 3,
): { min: Vector3; max: Vector3 } {
  const min: Vector3 = [Infinity, Infinity, Infinity];
  const max: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let start = 0; start < values.length; start += stride) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], values[start + axis]);
      max[axis] = Math.max(max[axis], values[start + axis]);
    }
  }
  return { min, max };
}

export function boxCorners({ min, max }: Box): Vector3[] {
  return Array.from({ length: 8 }, (_, corner) =>
    byAxis((axis) => (corner & (1 << axis) ? max : min)[axis]),
  );
}

export function grownBox({ min, max }: Box, margin: number): Box {
  return { min: along(min, [1, 1, 1], -margin), max: along(max, [1, 1, 1], margin) };
}

export const boxSides = ({ min, max }: Box): Vector3 => subtract(max, min);
export const boxCenter = (box: Box): Vector3 => along(box.min, boxSides(box), 0.5);
export const boxDiagonal = (box: Box): number => Math.hypot(...boxSides(box));
