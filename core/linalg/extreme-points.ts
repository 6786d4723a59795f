import { positionOf, type Vector3 } from './vector3.ts';

const STEPS = [-2, -1, 0, 1, 2];
/** Towards a grid on the faces of a cube. */
const DIRECTIONS = STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.map((z) => [x, y, z]))).filter(
  (direction) => direction.some((part) => Math.abs(part) === 2),
);

/** Fewer than a hundred of the points, which outline nearly all of them from any side. */
export function extremePoints(values: ArrayLike<number>, stride: number = 3): Vector3[] {
  const furthest = DIRECTIONS.flatMap(([x, y, z]) => {
    let [best, most] = [-1, -Infinity];
    for (let at = 0; at < values.length; at += stride) {
      const reach = x * values[at] + y * values[at + 1] + z * values[at + 2];
      if (reach > most) [best, most] = [at / stride, reach];
    }
    return best < 0 ? [] : best;
  });
  return Array.from(new Set(furthest), (index) => positionOf(values, index, stride));
}
