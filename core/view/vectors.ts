import type { Vector3 } from '../mesh/triangle-mesh.ts';

export type Point = Readonly<Vector3>;

export interface Box {
  readonly min: Point;
  readonly max: Point;
}

export const AXES: readonly { readonly name: string; readonly direction: Point }[] = [
  { name: 'x', direction: [1, 0, 0] },
  { name: 'y', direction: [0, 1, 0] },
  { name: 'z', direction: [0, 0, 1] },
];

/** `from` + `amount` × `direction` */
export function along(from: Point, direction: Point, amount = 1): Vector3 {
  return from.map((start, axis) => start + amount * direction[axis]) as Vector3;
}

export function minus(a: Point, b: Point): Vector3 {
  return along(a, b, -1);
}

export function meanOf(points: readonly Point[]): Vector3 {
  return points.reduce<Vector3>((sum, point) => along(sum, point, 1 / points.length), [0, 0, 0]);
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function pointAt(values: ArrayLike<number>, index: number, stride = 3): Vector3 {
  return [values[stride * index], values[stride * index + 1], values[stride * index + 2]];
}

export function boxAround(values: ArrayLike<number>, stride = 3): Box {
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

export const boxSides = ({ min, max }: Box): Vector3 => minus(max, min);
export const boxCenter = (box: Box): Vector3 => along(box.min, boxSides(box), 0.5);
export const boxDiagonal = (box: Box): number => Math.hypot(...boxSides(box));

/** A pointer is no finer than this, and round figures are easier to read in a scene. */
export function toMillimetre(point: readonly number[]): Vector3 {
  return point.map((metres) => Math.round(1000 * metres) / 1000 || 0) as Vector3;
}
