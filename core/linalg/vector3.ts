// For set-up code and the window. Each call allocates, so the work of every frame belongs in a kernel.
export type Vector3 = [x: number, y: number, z: number];
export type Point = Readonly<Vector3>;

export const AXES: readonly { readonly name: string; readonly direction: Point }[] = [
  { name: 'x', direction: [1, 0, 0] },
  { name: 'y', direction: [0, 1, 0] },
  { name: 'z', direction: [0, 0, 1] },
];

export function byAxis(part: (axis: number) => number): Vector3 {
  return [part(0), part(1), part(2)];
}

/** The first three numbers of row `index`, in an array whose rows are `stride` long. */
export function positionOf(values: ArrayLike<number>, index: number, stride: number = 3): Vector3 {
  return [values[stride * index], values[stride * index + 1], values[stride * index + 2]];
}

/** `from` + `amount` × `direction` */
export function along(from: Point, direction: Point, amount: number = 1): Vector3 {
  return byAxis((axis) => from[axis] + amount * direction[axis]);
}

export function subtract(a: Point, b: Point): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Point, b: Point): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Point): number {
  return Math.sqrt(dot(a, a));
}

/** The zero vector stays as it is. */
export function normalised(a: Point): Vector3 {
  const size = length(a) || 1;
  return byAxis((axis) => a[axis] / size);
}

/** The origin, where there are no points. */
export function centroid(points: readonly Point[]): Vector3 {
  const count = points.length || 1;
  return byAxis((axis) => points.reduce((sum, point) => sum + point[axis], 0) / count);
}

/** A pointer is no finer than this, and round figures are easier to read in a scene. */
export function toMillimetre(point: readonly number[]): Vector3 {
  return byAxis((axis) => Math.round(1000 * point[axis]) / 1000 || 0);
}
