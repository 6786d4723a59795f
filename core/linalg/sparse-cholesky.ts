import type { SubstitutionRow } from '../kernels/inverse-acap.ts';
import type { Graph } from './graph.ts';

/** A symmetric matrix with an entry for each vertex and for each link of a graph. */
export interface SparseMatrix {
  readonly graph: Graph;
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
}

interface Row extends SubstitutionRow {
  pivot: number;
  readonly known: number[];
  readonly coefficients: number[];
}

/**
 * Factors the positive definite part of `matrix` that `order` picks, in float64, row by row.
 * Returns the rows of the forward and then the backward substitution.
 */
export function choleskyRows(matrix: SparseMatrix, order: Int32Array): SubstitutionRow[] {
  const { starts, neighbours } = matrix.graph;
  const rankOf = new Int32Array(matrix.diagonal.length).fill(order.length);
  order.forEach((vertex, rank) => (rankOf[vertex] = rank));
  const emptyRow = (vertex: number): Row => ({ vertex, pivot: 0, known: [], coefficients: [] });
  const rows = Array.from(order, emptyRow);
  const columns = Array.from(order, emptyRow);
  const work = new Float64Array(matrix.diagonal.length);
  const visitedBy = new Int32Array(order.length).fill(-1);

  order.forEach((vertex, rank) => {
    // The row's pattern is the union of the paths up the elimination tree from its own entries.
    const pattern: number[] = [];
    for (let link = starts[vertex]; link < starts[vertex + 1]; link++) {
      let column = rankOf[neighbours[link]];
      if (column < rank) work[neighbours[link]] = matrix.offDiagonal[link];
      while (column < rank && visitedBy[column] !== rank) {
        visitedBy[column] = rank;
        pattern.push(column);
        column = rankOf[columns[column].known[0] ?? vertex];
      }
    }
    let remainder = matrix.diagonal[vertex];
    for (const index of pattern.sort((a, b) => a - b)) {
      const column = columns[index];
      const { known, coefficients } = column;
      const entry = work[column.vertex] / column.pivot;
      work[column.vertex] = 0;
      for (let at = 0; at < known.length; at++) work[known[at]] -= entry * coefficients[at];
      remainder -= entry * entry;
      known.push(vertex);
      coefficients.push(entry);
      rows[rank].known.push(column.vertex);
      rows[rank].coefficients.push(entry);
    }
    if (!(remainder > 0)) throw new RangeError('The matrix is not positive definite.');
    rows[rank].pivot = columns[rank].pivot = Math.sqrt(remainder);
  });

  // The value solved last is read last, so that the processor waits for it as little as it can.
  for (const { known, coefficients } of columns) {
    known.reverse();
    coefficients.reverse();
  }
  return [...rows, ...columns.reverse()];
}
