// Solving with a scalar sparse Cholesky factor for x, y and z at once: one f32x4 for each unknown.
import { add, fnma, mul, splat } from './simd';

/**
 * One triangular solve, in place, as a stream of rows in the order that they are solved. A row is
 * its unknown's byte offset, the inverse of its pivot, its length in bytes and a spare word; then
 * entries in fours, each a known value's byte offset and its f32 coefficient.
 */
export function substitute(stream: usize, end: usize, values: usize): void {
  while (stream < end) {
    const unknown = values + load<usize>(stream);
    const inversePivot = v128.load32_splat(stream, 4);
    const rowEnd = stream + load<usize>(stream, 8);
    let a = v128.load(unknown);
    let b = splat(0);
    let c = b;
    let d = b;
    for (stream += 16; stream < rowEnd; stream += 32) {
      a = fnma(v128.load(values + load<usize>(stream)), v128.load32_splat(stream, 4), a);
      b = fnma(v128.load(values + load<usize>(stream, 8)), v128.load32_splat(stream, 12), b);
      c = fnma(v128.load(values + load<usize>(stream, 16)), v128.load32_splat(stream, 20), c);
      d = fnma(v128.load(values + load<usize>(stream, 24)), v128.load32_splat(stream, 28), d);
    }
    v128.store(unknown, mul(add(add(a, b), add(c, d)), inversePivot));
  }
}
