import type { OnnxGraph, Value } from '../../formats/writers/onnx.ts';

export type SparseRow = [column: number, weight: number][];

/** Rows of about one length share a padded table, so one crowded vertex does not pad the rest. */
function paddedLength({ length }: SparseRow): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, length)));
}

/**
 * A constant sparse matrix times x, from [column, any] to [row, any]. It only gathers, since
 * a scatter that adds needs a newer operator set, which fewer runtimes have.
 */
export function sparseProduct(graph: OnnxGraph, rows: readonly SparseRow[], x: Value): Value {
  const places = new Int32Array(rows.length);
  let next = 0;
  const groups = Map.groupBy(rows.keys(), (row) => paddedLength(rows[row]));
  const sums = [...groups.values()].map((members) => {
    const length = members.reduce((most, row) => Math.max(most, rows[row].length), 1);
    const columns = new Int32Array(length * members.length);
    const weights = new Float32Array(columns.length);
    members.forEach((row, member) => {
      places[row] = next++;
      rows[row].forEach(([column, weight], entry) => {
        columns[entry * members.length + member] = column;
        weights[entry * members.length + member] = weight;
      });
    });
    const terms = graph.multiply(
      graph.gather(x, 0, columns, [length, members.length]),
      graph.floats(weights, [length, members.length, 1]),
    );
    return graph.reshape(graph.sum(terms, 0), [members.length, -1]);
  });
  return graph.gather(graph.concat(sums, 0), 0, places);
}
