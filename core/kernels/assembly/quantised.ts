// x · W for 8-bit weights and 16-bit inputs. A single row is bound by the speed of memory, and
// this reads a quarter of what float32 would.
//
// The weights are in blocks of 16 columns, each [pair of rows, column, 2] i8. Inputs are
// [row, depth] i16, with an even depth. `scales` has an f32 for each column, padded to whole
// blocks, and `inputScales` one for each row.
import { mul, storeBefore } from './simd';

// @inline
function addPair(sums: v128, weights: v128, inputs: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(weights, inputs));
}

// @inline
function storeEight(end: usize, at: usize, low: v128, high: v128, scales: usize, gain: v128): void {
  if (at >= end) return;
  storeBefore(end, at, mul(f32x4.convert_i32x4_s(low), mul(v128.load(scales), gain)));
  if (at + 16 >= end) return;
  storeBefore(end, at + 16, mul(f32x4.convert_i32x4_s(high), mul(v128.load(scales, 16), gain)));
}

function multiplyOne(
  weights: usize,
  scales: usize,
  x: usize,
  inputScale: usize,
  out: usize,
  depth: i32,
  columns: i32,
): void {
  const gain = v128.load32_splat(inputScale);
  const inputEnd = x + 2 * depth;
  for (const end = out + 4 * columns; out < end; out += 64, scales += 64) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let at = x;
    do {
      const pair = v128.load32_splat(at);
      a = addPair(a, v128.load8x8_s(weights), pair);
      b = addPair(b, v128.load8x8_s(weights, 8), pair);
      c = addPair(c, v128.load8x8_s(weights, 16), pair);
      d = addPair(d, v128.load8x8_s(weights, 24), pair);
      at += 4;
      weights += 32;
    } while (at < inputEnd);
    storeEight(end, out, a, b, scales, gain);
    storeEight(end, out + 32, c, d, scales + 32, gain);
  }
}

/** Four rows at once, whose inputs are interleaved pair by pair in `x`. */
function multiplyFour(
  weights: usize,
  scales: usize,
  x: usize,
  inputScales: usize,
  out: usize,
  depth: i32,
  columns: i32,
): void {
  const step: usize = 4 * columns;
  const inputEnd = x + 8 * depth;
  for (let half = 0, end = out + step; out < end; half++, out += 32, scales += 32) {
    let aLow = i32x4.splat(0);
    let aHigh = aLow;
    let bLow = aLow;
    let bHigh = aLow;
    let cLow = aLow;
    let cHigh = aLow;
    let dLow = aLow;
    let dHigh = aLow;
    let from = weights + 16 * depth * (half >> 1) + 16 * (half & 1);
    let at = x;
    do {
      const low = v128.load8x8_s(from);
      const high = v128.load8x8_s(from, 8);
      let pair = v128.load32_splat(at);
      aLow = addPair(aLow, low, pair);
      aHigh = addPair(aHigh, high, pair);
      pair = v128.load32_splat(at, 4);
      bLow = addPair(bLow, low, pair);
      bHigh = addPair(bHigh, high, pair);
      pair = v128.load32_splat(at, 8);
      cLow = addPair(cLow, low, pair);
      cHigh = addPair(cHigh, high, pair);
      pair = v128.load32_splat(at, 12);
      dLow = addPair(dLow, low, pair);
      dHigh = addPair(dHigh, high, pair);
      at += 16;
      from += 32;
    } while (at < inputEnd);
    storeEight(end, out, aLow, aHigh, scales, v128.load32_splat(inputScales));
    storeEight(end + step, out + step, bLow, bHigh, scales, v128.load32_splat(inputScales, 4));
    storeEight(
      end + 2 * step,
      out + 2 * step,
      cLow,
      cHigh,
      scales,
      v128.load32_splat(inputScales, 8),
    );
    storeEight(
      end + 3 * step,
      out + 3 * step,
      dLow,
      dHigh,
      scales,
      v128.load32_splat(inputScales, 12),
    );
  }
}

/** `scratch` holds four rows of inputs. */
export function multiplyQuantised(
  weights: usize,
  scales: usize,
  x: usize,
  inputScales: usize,
  out: usize,
  rows: i32,
  depth: i32,
  columns: i32,
  scratch: usize,
): void {
  for (; rows >= 4; rows -= 4, x += 8 * depth, inputScales += 16, out += 16 * columns) {
    for (let at = 0; at < 2 * depth; at++) {
      store<i32>(scratch + 4 * at, load<i32>(x + 2 * depth * (at & 3) + (at & ~3)));
    }
    multiplyFour(weights, scales, scratch, inputScales, out, depth, columns);
  }
  for (; rows > 0; rows--, x += 2 * depth, inputScales += 4, out += 4 * columns) {
    multiplyOne(weights, scales, x, inputScales, out, depth, columns);
  }
}
