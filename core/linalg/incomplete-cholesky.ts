/** The lower triangle of a symmetric matrix: for each column, its entries by row. */
export type LowerTriangle = Map<number, number>[];

/**
 * Factors a positive definite matrix whose inverse decays quickly, such as a mass matrix. An entry
 * below `dropTolerance`, relative to its two diagonal entries, is moved to them, which keeps the
 * matrix definite (Ajiz and Jennings 1984). The matrix is used up.
 *
 * Returns 32-bit words. Each row of the factor is its number of entries left of the diagonal; each
 * entry's column and float32 value; the float32 inverse of the diagonal; and the number again, so
 * that the rows can also be walked backwards.
 */
export function incompleteCholesky(columns: LowerTriangle, dropTolerance: number): Int32Array {
  const diagonal = Float64Array.from(columns, (entries, at) => entries.get(at) ?? 0);
  const rows = columns.map((): number[] => []);
  columns.forEach((entries, column) => {
    const kept: [row: number, value: number][] = [];
    const pivot = diagonal[column];
    for (const [row, value] of entries) {
      if (row === column) continue;
      const share = Math.abs(value) / Math.sqrt(pivot * diagonal[row]);
      if (share >= dropTolerance) kept.push([row, value]);
      else for (const at of [row, column]) diagonal[at] *= 1 + share;
    }
    entries.clear();
    for (const [row, value] of kept) {
      const multiple = value / diagonal[column];
      rows[row].push(column, value / Math.sqrt(diagonal[column]));
      diagonal[row] -= multiple * value;
      for (const [below, other] of kept) {
        if (below > row) columns[row].set(below, (columns[row].get(below) ?? 0) - multiple * other);
      }
    }
  });
  const words = new Int32Array(rows.reduce((sum, { length }) => sum + length + 3, 0));
  const floats = new Float32Array(words.buffer);
  let to = 0;
  rows.forEach((entries, row) => {
    words[to++] = entries.length / 2;
    entries.forEach((value, at) => ((at % 2 === 0 ? words : floats)[to++] = value));
    floats[to++] = 1 / Math.sqrt(diagonal[row]);
    words[to++] = entries.length / 2;
  });
  return words;
}
