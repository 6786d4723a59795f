/**
 * The area of the cloth as it is seen from above, in m²: layers that lie on each other count once.
 * It counts the squares of side `cell` whose centres lie under a triangle.
 */
export function coveredArea(
  positions: ArrayLike<number>,
  triangles: ArrayLike<number>,
  cell: number,
): number {
  const covered = new Set<number>();
  const [x, y] = [new Float64Array(3), new Float64Array(3)];
  const side = (from: number, to: number, column: number, row: number): number =>
    (x[to] - x[from]) * (row - y[from]) - (y[to] - y[from]) * (column - x[from]);
  for (let first = 0; first < triangles.length; first += 3) {
    for (let corner = 0; corner < 3; corner++) {
      x[corner] = positions[3 * triangles[first + corner]] / cell - 0.5;
      y[corner] = positions[3 * triangles[first + corner] + 1] / cell - 0.5;
    }
    const [right, top] = [Math.max(x[0], x[1], x[2]), Math.max(y[0], y[1], y[2])];
    for (let row = Math.ceil(Math.min(y[0], y[1], y[2])); row <= top; row++) {
      for (let column = Math.ceil(Math.min(x[0], x[1], x[2])); column <= right; column++) {
        const a = side(0, 1, column, row);
        const b = side(1, 2, column, row);
        const c = side(2, 0, column, row);
        // The slack keeps a centre that lies on an edge from falling between two triangles.
        const isInside = Math.min(a, b, c) > -1e-9 || Math.max(a, b, c) < 1e-9;
        if (isInside && a + b + c !== 0) covered.add(row * 2 ** 15 + column);
      }
    }
  }
  return covered.size * cell ** 2;
}
