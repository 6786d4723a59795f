import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { matMul } from '../kernels/matmul.ts';
import type { Workspace } from '../kernels/workspace.ts';

// Short float32 sums, added up in float64, keep the normal equations accurate.
const ROWS_AT_ONCE = 256;

/** aᵀ · b / rows, for arrays of [rows, any width]. */
export function meanProducts(
  workspace: Workspace,
  a: Float32Array,
  b: Float32Array,
  rows: number,
): Matrix {
  const [widthA, widthB] = [a.length / rows, b.length / rows];
  const sums = new Float64Array(widthA * widthB);
  for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
    const depth = Math.min(ROWS_AT_ONCE, rows - first);
    const left = workspace.copy(Float32Array, a.subarray(first * widthA, (first + depth) * widthA));
    const right = workspace.copy(
      Float32Array,
      b.subarray(first * widthB, (first + depth) * widthB),
    );
    const product = matMul(workspace, left, right, {
      rows: widthA,
      depth,
      columns: widthB,
      transposeA: true,
    });
    for (let at = 0; at < sums.length; at++) sums[at] += product[at] / rows;
    workspace.free(left, right, product);
  }
  return Matrix.from1DArray(widthA, widthB, sums);
}

/**
 * The W that minimises the mean of ‖x · W − y‖², plus a ridge on each row of W: `ridge` times the
 * mean square of its input, and a little more so that a constant-zero input does no harm.
 */
export function ridgeRegression(
  workspace: Workspace,
  inputs: Float32Array,
  outputs: Float32Array,
  rows: number,
  ridge: number,
): Matrix {
  const gram = meanProducts(workspace, inputs, inputs, rows);
  const least = (1e-7 * gram.trace()) / gram.rows + 1e-20;
  for (let at = 0; at < gram.rows; at++) gram.set(at, at, gram.get(at, at) * (1 + ridge) + least);
  const symmetric = Matrix.add(gram, gram.transpose()).div(2);
  return new CholeskyDecomposition(symmetric).solve(meanProducts(workspace, inputs, outputs, rows));
}
