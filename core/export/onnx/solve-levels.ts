// A sparse Cholesky factor, regrouped so that a solve is a few batched matrix products.
import { inverse, Matrix } from 'ml-matrix';
import { nestedDissection } from '../../linalg/nested-dissection.ts';
import { choleskyRows, type SparseMatrix } from '../../linalg/sparse-cholesky.ts';

/** Larger leaves mean fewer levels, and more numbers in each. */
const LEAF_SIZE = 12;

/**
 * Vertices that are eliminated together. Going up, b[later] −= coupling · b[own]. Coming down,
 * x[own] = inverse · b[own] − couplingᵀ · x[later].
 */
export interface Block {
  readonly pivots: readonly number[];
  readonly later: readonly number[];
  readonly inverse: Matrix;
  readonly coupling: Matrix;
}

/** The blocks of the dissection tree by height, leaves first. Those of a level are independent. */
export function solveLevels(
  matrix: SparseMatrix,
  positions: Float64Array,
  free: readonly number[],
): Block[][] {
  const { order, supernodes } = nestedDissection(matrix.graph, positions, free, LEAF_SIZE);
  const columns = choleskyRows(matrix, order).slice(order.length).reverse();
  const heightOf = new Int32Array(matrix.diagonal.length);
  const rowOf = new Int32Array(matrix.diagonal.length);
  const levels: Block[][] = [];
  for (const { first, width, rows } of supernodes) {
    const vertices = Array.from(rows, (rank) => order[rank]);
    const [pivots, later] = [vertices.slice(0, width), vertices.slice(width)];
    vertices.forEach((vertex, row) => (rowOf[vertex] = row));
    const panel = new Matrix(vertices.length, width);
    columns.slice(first, first + width).forEach(({ pivot, known, coefficients }, column) => {
      panel.set(column, column, pivot);
      known.forEach((vertex, at) => panel.set(rowOf[vertex], column, coefficients[at]));
    });
    const entries = panel.to2DArray();
    const inverted = inverse(new Matrix(entries.slice(0, width)));
    const below = later.length > 0 ? new Matrix(entries.slice(width)) : new Matrix(0, width);
    const height = Math.max(...pivots.map((vertex) => heightOf[vertex]));
    for (const vertex of later) heightOf[vertex] = Math.max(heightOf[vertex], height + 1);
    (levels[height] ??= []).push({
      pivots,
      later,
      inverse: inverted.transpose().mmul(inverted),
      coupling: below.mmul(inverted),
    });
  }
  return levels;
}
