// Solving with a scalar sparse Cholesky factor for x, y and z at once: one f32x4 for each unknown.
import { add, fnma, mul, splat } from './simd';

/**
 * One triangular solve, in place, as a stream of rows in the order that they are solved. A row is
 * its unknown's byte offset, the inverse of its pivot, its length in bytes and a spare word; then
 * an even number of entries, each a known value's byte offset and its f32 coefficient.
 */
export function substitute(stream: usize, end: usize, values: usize): void {
  while (stream < end) {
    const unknown = values + load<usize>(stream);
    const inversePivot = v128.load32_splat(stream, 4);
    const rowEnd = stream + load<usize>(stream, 8);
    let even = v128.load(unknown);
    let odd = splat(0);
    for (stream += 16; stream < rowEnd; stream += 16) {
      even = fnma(v128.load(values + load<usize>(stream)), v128.load32_splat(stream, 4), even);
      odd = fnma(v128.load(values + load<usize>(stream, 8)), v128.load32_splat(stream, 12), odd);
    }
    v128.store(unknown, mul(add(even, odd), inversePivot));
  }
}
