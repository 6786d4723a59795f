// The runtime depends on no matrix library, so that a page can load it cheaply.

/** Solves A · X = B with partial pivoting. A is [size, size], and B and X are [size, columns]. */
export function solveDense(
  matrix: ArrayLike<number>,
  rightSides: ArrayLike<number>,
  size: number,
): Float64Array {
  const columns = rightSides.length / size;
  const rows = Array.from({ length: size }, (_, row) => {
    const joined = new Float64Array(size + columns);
    for (let at = 0; at < size; at++) joined[at] = matrix[row * size + at];
    for (let at = 0; at < columns; at++) joined[size + at] = rightSides[row * columns + at];
    return joined;
  });
  for (let column = 0; column < size; column++) {
    let largest = column;
    for (let row = column + 1; row < size; row++)
      if (Math.abs(rows[row][column]) > Math.abs(rows[largest][column])) largest = row;
    [rows[column], rows[largest]] = [rows[largest], rows[column]];
    const pivot = rows[column];
    for (const row of rows) {
      if (row === pivot) continue;
      const share = row[column] / pivot[column];
      for (let at = column; at < row.length; at++) row[at] -= share * pivot[at];
    }
  }
  const solution = new Float64Array(rightSides.length);
  rows.forEach((row, at) => {
    for (let column = 0; column < columns; column++)
      solution[at * columns + column] = row[size + column] / row[at];
  });
  return solution;
}
