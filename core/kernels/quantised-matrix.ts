import type { Workspace } from './workspace.ts';

const BLOCK = 16;
const LARGEST_WEIGHT = 127;

/** The first rows of a basis are its strongest modes, and would cause most of the rounding error. */
const REFINED_ROWS = 4;

/**
 * A matrix [depth, columns] in 8 bits, with a scale for each row and each column. The rounding
 * errors of its first rows are kept in further rows, which gives those 16 bits.
 */
export class QuantisedMatrix {
  private readonly workspace: Workspace;
  private readonly columns: number;
  private readonly depth: number;
  private readonly paddedDepth: number;
  private readonly weights: Int8Array;
  private readonly rowScales: Float64Array;
  private readonly columnScales: Float32Array;
  private readonly scratch: Int16Array;

  constructor(workspace: Workspace, values: Float32Array, columns: number) {
    const depth = values.length / columns;
    const paddedColumns = BLOCK * Math.ceil(columns / BLOCK);
    this.workspace = workspace;
    this.columns = columns;
    this.depth = depth;
    const storedRows = depth + Math.min(depth, REFINED_ROWS);
    this.paddedDepth = storedRows + (storedRows % 2);
    this.weights = workspace.zeros(Int8Array, this.paddedDepth * paddedColumns);
    this.scratch = workspace.zeros(Int16Array, 4 * this.paddedDepth);
    this.rowScales = new Float64Array(storedRows);
    this.columnScales = workspace.zeros(Float32Array, paddedColumns);
    const { rowScales, columnScales, weights, paddedDepth } = this;
    for (let row = 0; row < depth; row++) {
      const rowValues = values.subarray(row * columns, (row + 1) * columns);
      for (let column = 0; column < columns; column++)
        rowScales[row] = Math.max(rowScales[row], Math.abs(rowValues[column]));
      rowScales[row] ||= 1;
      for (let column = 0; column < columns; column++) {
        columnScales[column] = Math.max(
          columnScales[column],
          Math.abs(rowValues[column]) / rowScales[row] / LARGEST_WEIGHT,
        );
      }
    }
    for (let row = 0; row < storedRows; row++) {
      const source = row % depth;
      if (row >= depth) rowScales[row] = rowScales[source] / (2 * LARGEST_WEIGHT);
      for (let column = 0; column < columns; column++) {
        const lane = column % BLOCK;
        const at = (column - lane) * paddedDepth + (row - (row % 2)) * BLOCK + 2 * lane + (row % 2);
        const exact =
          values[source * columns + column] / (rowScales[source] * columnScales[column] || 1);
        const whole = Math.round(exact);
        weights[at] = row < depth ? whole : Math.round(2 * LARGEST_WEIGHT * (exact - whole));
      }
    }
  }

  /** out[rows, columns] = x[rows, depth] · this. Only `out` need belong to the workspace. */
  multiply(x: Float32Array, out: Float32Array): void {
    const { workspace, rowScales, depth, paddedDepth, columns } = this;
    const rows = x.length / depth;
    // As fine as 16 bits go, and no finer than keeps a whole sum within 32.
    const largestInput = Math.min(
      2 ** 15 - 1,
      Math.floor(2 ** 31 / (LARGEST_WEIGHT * paddedDepth)) - 1,
    );
    const inputs = workspace.zeros(Int16Array, rows * paddedDepth);
    const inputScales = workspace.reserve(Float32Array, rows);
    for (let row = 0; row < rows; row++) {
      let largest = 1e-30;
      for (let at = 0; at < depth; at++)
        largest = Math.max(largest, Math.abs(x[row * depth + at] * rowScales[at]));
      const gain = largestInput / largest;
      for (let at = 0; at < rowScales.length; at++) {
        const value = x[row * depth + (at < depth ? at : at - depth)];
        inputs[row * paddedDepth + at] = Math.round(value * rowScales[at] * gain);
      }
      inputScales[row] = 1 / gain;
    }
    workspace.kernels.multiplyQuantised(
      workspace.address(this.weights),
      workspace.address(this.columnScales),
      workspace.address(inputs),
      workspace.address(inputScales),
      workspace.address(out, rows * columns),
      rows,
      paddedDepth,
      columns,
      workspace.address(this.scratch),
    );
    workspace.free(inputs, inputScales);
  }
}
