import { EigenvalueDecomposition } from 'ml-matrix';
import { centroid, type Point, subtract } from './vector3.ts';

/** Points in a line leave the turn about it open. This bias picks the smallest turn. */
const TOWARDS_REST = 1e-7;

/** The quaternion (x, y, z, w) that best turns some points onto others, about their centres, by Horn's method. */
export function bestRotation(from: readonly Point[], to: readonly Point[]): number[] {
  const [fromCentre, toCentre] = [centroid(from), centroid(to)];
  const sums = new Float64Array(9);
  for (const [index, point] of from.entries()) {
    const [a, b] = [subtract(point, fromCentre), subtract(to[index], toCentre)];
    for (let at = 0; at < 9; at++) sums[at] += a[Math.floor(at / 3)] * b[at % 3];
  }
  const size = Math.hypot(...sums);
  if (size === 0) return [0, 0, 0, 1];
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = sums.map((sum) => sum / size);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    [
      [xx - yy - zz, xy + yx, zx + xz, yz - zy],
      [xy + yx, yy - xx - zz, yz + zy, zx - xz],
      [zx + xz, yz + zy, zz - xx - yy, xy - yx],
      [yz - zy, zx - xz, xy - yx, xx + yy + zz + TOWARDS_REST],
    ],
    { assumeSymmetric: true },
  );
  return eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.max(...realEigenvalues)));
}
