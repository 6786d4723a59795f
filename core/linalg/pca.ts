import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { combine } from '../kernels/elementwise.ts';
import { matMul } from '../kernels/matmul.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { Random } from './random.ts';

const OVERSAMPLING = 12;
const POWER_ITERATIONS = 2;
/** When only this share of a row's squared length is new, the rest is float32 noise. */
const NEGLIGIBLE = 1e-4;

/** Hands each batch of centred samples, [sample, size] in the workspace, to `visit`. */
export type SampleBatches = (visit: (batch: Float32Array) => void) => void;

export interface SymmetricEigen {
  /** Descending. */
  readonly values: number[];
  /** One in each row. */
  readonly vectors: Matrix;
}

export function symmetricEigen(matrix: Matrix): SymmetricEigen {
  const symmetric = Matrix.add(matrix, matrix.transpose()).div(2);
  const solved = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return {
    values: solved.realEigenvalues.toReversed(),
    vectors: solved.eigenvectorMatrix.transpose().flipColumns(),
  };
}

/**
 * The first `count` principal directions, as orthonormal rows of [count, size], by randomised
 * subspace iteration (Halko, Martinsson and Tropp 2011). Where the samples span fewer dimensions,
 * the remaining rows are arbitrary or zero. The samples are never in memory all at once.
 */
export function principalDirections(
  workspace: Workspace,
  batches: SampleBatches,
  size: number,
  count: number,
  random: Random,
): Float32Array {
  const rows = Math.min(count + OVERSAMPLING, size);
  const [directions, image, part] = [0, 1, 2].map(() =>
    workspace.reserve(Float32Array, rows * size),
  );
  for (let at = 0; at < directions.length; at++) directions[at] = random.uniform() - 0.5;
  const gramShape = { rows, depth: size, columns: rows, transposeB: true };
  for (let pass = 0; pass <= POWER_ITERATIONS + 1; pass++) {
    image.fill(0);
    batches((batch) => {
      const samples = batch.length / size;
      const scores = matMul(workspace, directions, batch, { ...gramShape, columns: samples });
      matMul(workspace, scores, batch, { rows, depth: samples, columns: size }, part);
      combine(workspace, 1, image, 1, part, image);
      workspace.free(scores);
    });
    const product = matMul(workspace, directions, image, gramShape);
    const { vectors } = symmetricEigen(Matrix.from1DArray(rows, rows, product));
    // Turning to the Ritz vectors first leaves rows that are nearly orthogonal already, and so
    // keeps the weak directions from drowning in the rounding of the strong ones.
    const isLast = pass > POWER_ITERATIONS;
    mixRows(workspace, vectors, isLast ? directions : image, part);
    orthonormalise(workspace, part, rows, directions);
    workspace.free(product);
  }
  const result = new Float32Array(count * size);
  result.set(directions.subarray(0, result.length));
  workspace.free(directions, image, part);
  return result;
}

function mixRows(workspace: Workspace, mixing: Matrix, from: Float32Array, to: Float32Array): void {
  const { rows } = mixing;
  const weights = workspace.copy(Float32Array, mixing.to1DArray());
  matMul(workspace, weights, from, { rows, depth: rows, columns: from.length / rows }, to);
  workspace.free(weights);
}

/** Gram–Schmidt, worked out on the rows' inner products. A row with nothing new becomes zero. */
function orthonormalise(
  workspace: Workspace,
  from: Float32Array,
  rows: number,
  to: Float32Array,
): void {
  const shape = { rows, depth: from.length / rows, columns: rows, transposeB: true };
  const gram = matMul(workspace, from, from, shape);
  const mixing = Matrix.eye(rows).to2DArray();
  for (let row = 0; row < rows; row++) {
    const rowMixing = mixing[row];
    const products = gram.subarray(row * rows, (row + 1) * rows);
    let left = products[row];
    for (const earlier of mixing.slice(0, row)) {
      const overlap = earlier.reduce((sum, weight, at) => sum + weight * products[at], 0);
      earlier.forEach((weight, at) => (rowMixing[at] -= overlap * weight));
      left -= overlap ** 2;
    }
    const scale = left > NEGLIGIBLE * products[row] && left > 1e-30 ? 1 / Math.sqrt(left) : 0;
    rowMixing.forEach((weight, at) => (rowMixing[at] = weight * scale));
  }
  mixRows(workspace, new Matrix(mixing), from, to);
  workspace.free(gram);
}
