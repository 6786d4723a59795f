// The Hessian of a membrane's triangle, from its tangent moduli and its stress.
import { addColumns } from './hessian-blocks';
import { fma, mul, splatX, splatY, splatZ } from './simd';

// A corner's scratch: how its force changes with E_uu, E_vv and the shear; then its weights in F_u
// and F_v; then the stress times those weights.
const WEIGHTS: usize = 48;
const CORNER: usize = 64;

/** Whether the matrix stores no block of this triangle: none of its three on the diagonal. */
// @inline
export function hasNoBlocks(blocks: usize): bool {
  return (load<usize>(blocks) | load<usize>(blocks, 16) | load<usize>(blocks, 32)) === 0;
}

// @inline
function addBlock(block: usize, row: usize, column: usize, u: v128, v: v128): void {
  const ofU = v128.load32_splat(column, WEIGHTS);
  const ofV = v128.load32_splat(column, WEIGHTS + 4);
  const byShear = v128.load(row, 32);
  const withU = fma(v128.load(row), ofU, mul(byShear, ofV));
  const withV = fma(v128.load(row, 16), ofV, mul(byShear, ofU));
  const tension = fma(
    v128.load32_splat(row, WEIGHTS + 8),
    ofU,
    mul(v128.load32_splat(row, WEIGHTS + 12), ofV),
  );
  addColumns(
    block,
    fma(withU, splatX(u), fma(withV, splatX(v), v128.and(tension, i32x4(-1, 0, 0, 0)))),
    fma(withU, splatY(u), fma(withV, splatY(v), v128.and(tension, i32x4(0, -1, 0, 0)))),
    fma(withU, splatZ(u), fma(withV, splatZ(v), v128.and(tension, i32x4(0, 0, -1, 0)))),
  );
}

/**
 * `weights` are those of the edges a→b and a→c in F_u, and then in F_v. `u` and `v` are F_u and F_v.
 * The three columns of the moduli, and `stress`, are each (uu, vv, uv, 0).
 */
// @inline
export function addTriangleBlocks(
  blocks: usize,
  weights: v128,
  u: v128,
  v: v128,
  byStrainU: v128,
  byStrainV: v128,
  byShear: v128,
  stress: v128,
  scratch: usize,
): void {
  const ofB = v128.shuffle<f32>(weights, weights, 0, 2, 0, 2);
  const ofC = v128.shuffle<f32>(weights, weights, 1, 3, 1, 3);
  v128.store(scratch, f32x4.neg(f32x4.add(ofB, ofC)), WEIGHTS);
  v128.store(scratch, ofB, CORNER + WEIGHTS);
  v128.store(scratch, ofC, 2 * CORNER + WEIGHTS);
  const stressByU = v128.shuffle<f32>(stress, stress, 0, 2, 0, 2);
  const stressByV = v128.shuffle<f32>(stress, stress, 2, 1, 2, 1);
  for (let corner = scratch; corner < scratch + 3 * CORNER; corner += CORNER) {
    const own = v128.load(corner, WEIGHTS);
    const ofU = splatX(own);
    const ofV = splatY(own);
    const alongU = fma(byStrainU, ofU, mul(byShear, ofV));
    const alongV = fma(byStrainV, ofV, mul(byShear, ofU));
    v128.store(corner, fma(u, splatX(alongU), mul(v, splatX(alongV))));
    v128.store(corner, fma(u, splatY(alongU), mul(v, splatY(alongV))), 16);
    v128.store(corner, fma(u, splatZ(alongU), mul(v, splatZ(alongV))), 32);
    const pulls = fma(stressByU, ofU, mul(stressByV, ofV));
    v128.store(corner, v128.shuffle<f64>(own, pulls, 0, 2), WEIGHTS);
  }
  for (let one: usize = 0, other: usize = 2; one < 3; other = one++) {
    const first = scratch + CORNER * one;
    const second = scratch + CORNER * other;
    addBlock(load<usize>(blocks + 16 * one), first, first, u, v);
    // At most one of the two blocks of an edge is stored, and which cannot be predicted.
    const forward = load<usize>(blocks + 12 * one + 4 * other);
    const block = forward | load<usize>(blocks + 12 * other + 4 * one);
    addBlock(block, select(first, second, forward), select(second, first, forward), u, v);
  }
}
