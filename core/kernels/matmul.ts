import type { Workspace } from './workspace.ts';

/** C[rows, columns] = A[rows, depth] · B[depth, columns], each stored row by row. */
export interface ProductShape {
  readonly rows: number;
  readonly depth: number;
  readonly columns: number;
  /** A is stored as [depth, rows]. */
  readonly transposeA?: boolean;
  /** B is stored as [columns, depth]. */
  readonly transposeB?: boolean;
}

// Below this many multiplications, handing work to another thread costs more than it saves.
const SMALLEST_SHARED_PRODUCT = 200_000;

export function matMul(
  workspace: Workspace,
  a: Float32Array,
  b: Float32Array,
  shape: ProductShape,
  out: Float32Array = workspace.reserve(Float32Array, shape.rows * shape.columns),
): Float32Array {
  const { rows, depth, columns, transposeA, transposeB } = shape;
  if (depth === 0) return out.fill(0);
  const left = workspace.address(a, rows * depth);
  const right = workspace.address(b, depth * columns);
  const product = workspace.address(out, rows * columns);
  if (rows === 1 && !transposeB) {
    workspace.kernels.multiplyRow(left, right, product, depth, columns);
    return out;
  }
  let [blockRows, blockColumns] = [128, 256];
  const tasks = (): number => Math.ceil(rows / blockRows) * Math.ceil(columns / blockColumns);
  const wanted = rows * depth * columns < SMALLEST_SHARED_PRODUCT ? 1 : workspace.threadCount;
  while (tasks() < wanted && blockRows + blockColumns > 32) {
    if (Math.min(blockRows, rows) > Math.min(blockColumns, columns) && blockRows > 16) {
      blockRows /= 2;
    } else if (blockColumns > 16) blockColumns /= 2;
    else blockRows /= 2;
  }
  const args = [
    ...[left, ...(transposeA ? [4, 4 * rows] : [4 * depth, 4])],
    ...[right, ...(transposeB ? [4 * depth, 4] : [4, 4 * columns])],
    ...[product, rows, columns, depth, blockRows, blockColumns],
  ];
  const scratch = workspace.kernels.matMulScratchSize(blockRows, blockColumns);
  workspace.runTasks('matMulBlock', args, tasks(), scratch);
  return out;
}
