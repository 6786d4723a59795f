// Adding to the 3 × 3 blocks of block-cholesky.ts. Address 0 stands for a block that is not stored.
import { accumulate, fma, mul, splat, splatX, splatY, splatZ } from './simd';

// @inline
export function addColumns(block: usize, x: v128, y: v128, z: v128): void {
  if (block === 0) return;
  accumulate(block, x);
  accumulate(block + 16, y);
  accumulate(block + 32, z);
}

/** block += left · rightᵀ + diagonal · I */
// @inline
export function addOuterProduct(block: usize, left: v128, right: v128, diagonal: f32): void {
  const scale = splat(diagonal);
  addColumns(
    block,
    fma(left, splatX(right), mul(scale, f32x4(1, 0, 0, 0))),
    fma(left, splatY(right), mul(scale, f32x4(0, 1, 0, 0))),
    fma(left, splatZ(right), mul(scale, f32x4(0, 0, 1, 0))),
  );
}
