// A blocked matrix product. Both operands are first copied into panels of [depth, 4 lanes], which
// makes a transposed operand as fast as a plain one.
import { multiplyTile, pack } from './matmul-tiles';
import { fma, splat, storeBefore } from './simd';

const DEPTH_BLOCK = 256;

function copyEdge(tile: usize, rows: i32, columns: i32, c: usize, step: usize, adding: bool): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const at = c + row * step + 4 * column;
      store<f32>(at, load<f32>(tile + 32 * row + 4 * column) + (adding ? load<f32>(at) : 0));
    }
  }
}

/** Bytes of scratch that a thread needs for blocks of this size. */
export function matMulScratchSize(blockRows: i32, blockColumns: i32): i32 {
  return 4 * DEPTH_BLOCK * (blockRows + blockColumns) + 128;
}

/** Block number `task` of C[rows, columns] = A · B. Steps are in bytes. */
export function matMulBlock(
  a: usize,
  aRowStep: usize,
  aDepthStep: usize,
  b: usize,
  bColumnStep: usize,
  bDepthStep: usize,
  c: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  blockRows: i32,
  blockColumns: i32,
  task: i32,
  scratch: usize,
): void {
  const blocksAcross = (columns + blockColumns - 1) / blockColumns;
  const firstRow = (task / blocksAcross) * blockRows;
  const firstColumn = (task % blocksAcross) * blockColumns;
  const height = min(blockRows, rows - firstRow);
  const width = min(blockColumns, columns - firstColumn);
  const step: usize = 4 * columns;
  const packedA = scratch + 128;
  const packedB = packedA + 4 * DEPTH_BLOCK * blockRows;
  a += firstRow * aRowStep;
  b += firstColumn * bColumnStep;
  c += firstRow * step + 4 * firstColumn;
  for (let k = 0; k < depth; k += DEPTH_BLOCK) {
    const span = min(DEPTH_BLOCK, depth - k);
    pack(a + k * aDepthStep, aRowStep, aDepthStep, height, span, (height + 3) >> 2, packedA);
    pack(b + k * bDepthStep, bColumnStep, bDepthStep, width, span, 2 * ((width + 7) >> 3), packedB);
    for (let row = 0; row < height; row += 4) {
      const panelA = packedA + 4 * span * row;
      for (let column = 0; column < width; column += 8) {
        const panelB = packedB + 4 * span * column;
        const tile = c + row * step + 4 * column;
        if (row + 4 <= height && column + 8 <= width) {
          multiplyTile(panelA, panelB, span, tile, step, k > 0);
        } else {
          multiplyTile(panelA, panelB, span, scratch, 32, false);
          copyEdge(scratch, min(4, height - row), min(8, width - column), tile, step, k > 0);
        }
      }
    }
  }
}

/** out[columns] = x[depth] · B[depth, columns], which packing would only slow down. */
export function multiplyRow(x: usize, b: usize, out: usize, depth: i32, columns: i32): void {
  const step: usize = 4 * columns;
  const end = out + step;
  for (let at = out; at < end; at += 16) storeBefore(end, at, splat(0));
  for (; depth >= 4; depth -= 4, x += 16, b += 4 * step) {
    const first = v128.load32_splat(x);
    const second = v128.load32_splat(x, 4);
    const third = v128.load32_splat(x, 8);
    const fourth = v128.load32_splat(x, 12);
    for (let at = out, row = b; at < end; at += 16, row += 16) {
      const sum = fma(second, v128.load(row + step), fma(first, v128.load(row), v128.load(at)));
      const more = fma(third, v128.load(row + 2 * step), sum);
      storeBefore(end, at, fma(fourth, v128.load(row + 3 * step), more));
    }
  }
  for (; depth > 0; depth--, x += 4, b += step) {
    for (let at = out, row = b; at < end; at += 16, row += 16) {
      storeBefore(end, at, fma(v128.load32_splat(x), v128.load(row), v128.load(at)));
    }
  }
}
