// The graph convolution of Tan et al. on features laid out as [frame, vertex, 9]. A task is a frame.
//
// `starts` has the address of each vertex's first link, and of the end of the last. A link is a
// neighbour's byte offset within the frame, then its f32 weight.
//
// `filter` is f32 rows of 9 output channels, padded to 12: one for each own channel and each of the
// neighbours', then the bias, then the slope below zero.
import { add, fma, mul, splat } from './simd';

const VERTEX: usize = 36;
const ROW: usize = 48;
const BIAS: usize = 18 * ROW;
const SLOPE: usize = 19 * ROW;

// @inline
function leak(value: v128, slope: v128): v128 {
  return v128.bitselect(mul(value, slope), value, i32x4.shr_s(value, 31));
}

// @inline
function storeNine(at: usize, low: v128, high: v128, last: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
  v128.store32_lane(at, last, 0, 32);
}

// @inline
function storeActivated(at: usize, filter: usize, low: v128, high: v128, last: v128): void {
  storeNine(
    at,
    leak(low, v128.load(filter, SLOPE)),
    leak(high, v128.load(filter, SLOPE + 16)),
    leak(last, v128.load(filter, SLOPE + 32)),
  );
}

/** Each vertex's weighted sum over its links. */
function gather(starts: usize, vertexCount: i32, input: usize, gathered: usize): void {
  let link = load<usize>(starts);
  for (const end = gathered + VERTEX * vertexCount; gathered < end; gathered += VERTEX) {
    let low = splat(0);
    let high = low;
    let last = low;
    starts += 4;
    for (const linksEnd = load<usize>(starts); link < linksEnd; link += 8) {
      const other = input + load<usize>(link);
      const weight = v128.load32_splat(link, 4);
      low = fma(v128.load(other), weight, low);
      high = fma(v128.load(other, 16), weight, high);
      last = fma(v128.load32_zero(other, 32), weight, last);
    }
    storeNine(gathered, low, high, last);
  }
}

/** Three vertices at once, which gives the processor nine sums to work on side by side. */
// @inline
function mixThree(filter: usize, centre: usize, near: usize, output: usize): void {
  let aLow = v128.load(filter, BIAS);
  let aHigh = v128.load(filter, BIAS + 16);
  let aLast = v128.load(filter, BIAS + 32);
  let bLow = aLow;
  let bHigh = aHigh;
  let bLast = aLast;
  let cLow = aLow;
  let cHigh = aHigh;
  let cLast = aLast;
  let from = centre;
  for (let row = filter, end = filter + BIAS; row < end; row += ROW) {
    const low = v128.load(row);
    const high = v128.load(row, 16);
    const last = v128.load(row, 32);
    let value = v128.load32_splat(from);
    aLow = fma(value, low, aLow);
    aHigh = fma(value, high, aHigh);
    aLast = fma(value, last, aLast);
    value = v128.load32_splat(from, 36);
    bLow = fma(value, low, bLow);
    bHigh = fma(value, high, bHigh);
    bLast = fma(value, last, bLast);
    value = v128.load32_splat(from, 72);
    cLow = fma(value, low, cLow);
    cHigh = fma(value, high, cHigh);
    cLast = fma(value, last, cLast);
    from = select<usize>(near, from + 4, row === filter + 8 * ROW);
  }
  storeActivated(output, filter, aLow, aHigh, aLast);
  storeActivated(output + VERTEX, filter, bLow, bHigh, bLast);
  storeActivated(output + 2 * VERTEX, filter, cLow, cHigh, cLast);
}

/** Convolves one frame, and leaves each vertex's sum over its links in `gathered`. */
function convolve(
  starts: usize,
  vertexCount: i32,
  filter: usize,
  input: usize,
  output: usize,
  gathered: usize,
): void {
  gather(starts, vertexCount, input, gathered);
  for (let vertex = 0; vertex < vertexCount; vertex += 3) {
    const at = VERTEX * min(vertex, vertexCount - 3);
    mixThree(filter, input + at, gathered + at, output + at);
  }
}

/** `scratch` holds a frame. */
export function convolveFrame(
  starts: usize,
  vertexCount: i32,
  filter: usize,
  input: usize,
  output: usize,
  task: i32,
  scratch: usize,
): void {
  const frame = VERTEX * vertexCount * task;
  convolve(starts, vertexCount, filter, input + frame, output + frame, scratch);
}

/**
 * Takes the gradient back through the activation, for four channels. The slopes are positive, so
 * the output has the sign of the input. `sums` gets the gradients of the bias and the log slope.
 */
function unleak(
  output: usize,
  upstream: usize,
  slope: v128,
  inner: usize,
  size: usize,
  sums: usize,
): void {
  let bias = splat(0);
  let logSlope = bias;
  for (let at: usize = 0; at < size; at += VERTEX) {
    const value = v128.load(output + at);
    const gradient = v128.load(upstream + at);
    const below = i32x4.shr_s(value, 31);
    const before = v128.bitselect(mul(gradient, slope), gradient, below);
    v128.store(inner + at, before);
    bias = add(bias, before);
    logSlope = fma(gradient, v128.and(value, below), logSlope);
  }
  v128.store(sums, bias);
  v128.store(sums, logSlope, 36);
}

/** Three rows of inputᵀ · gradient, into rows of 9. */
function correlate(input: usize, gradient: usize, size: usize, sums: usize): void {
  let aLow = splat(0);
  let aHigh = aLow;
  let bLow = aLow;
  let bHigh = aLow;
  let cLow = aLow;
  let cHigh = aLow;
  let lasts = aLow;
  for (const end = input + size; input < end; input += VERTEX, gradient += VERTEX) {
    const low = v128.load(gradient);
    const high = v128.load(gradient, 16);
    lasts = fma(v128.load(input), v128.load32_splat(gradient, 32), lasts);
    let factor = v128.load32_splat(input);
    aLow = fma(factor, low, aLow);
    aHigh = fma(factor, high, aHigh);
    factor = v128.load32_splat(input, 4);
    bLow = fma(factor, low, bLow);
    bHigh = fma(factor, high, bHigh);
    factor = v128.load32_splat(input, 8);
    cLow = fma(factor, low, cLow);
    cHigh = fma(factor, high, cHigh);
  }
  storeNine(sums, aLow, aHigh, lasts);
  storeNine(sums + 36, bLow, bHigh, splat(f32x4.extract_lane(lasts, 1)));
  storeNine(sums + 72, cLow, cHigh, splat(f32x4.extract_lane(lasts, 2)));
}

/**
 * `starts` and `filter` are those of the transposed convolution, with no bias and slopes of 1;
 * `slopes` are the nine of the forward one. `sums` is [frame, 20, 9]: the gradients of the 18 rows,
 * the bias and the log slope. `scratch` holds two frames.
 */
export function convolveFrameBackward(
  starts: usize,
  vertexCount: i32,
  filter: usize,
  slopes: usize,
  input: usize,
  output: usize,
  upstream: usize,
  downstream: usize,
  sums: usize,
  task: i32,
  scratch: usize,
): void {
  const size = VERTEX * vertexCount;
  const frame = size * task;
  const gathered = scratch + size;
  sums += 20 * VERTEX * task;
  // Channels 0–3, 4–7 and, overlapping, 5–8.
  for (let first: usize = 0; first <= 20; first = first === 0 ? 16 : first + 4) {
    const at = frame + first;
    const slope = v128.load(slopes + first);
    unleak(output + at, upstream + at, slope, scratch + first, size, sums + 18 * VERTEX + first);
  }
  convolve(starts, vertexCount, filter, scratch, downstream + frame, gathered);
  for (let row: usize = 0; row < 9; row += 3) {
    correlate(input + frame + 4 * row, scratch, size, sums + VERTEX * row);
    correlate(input + frame + 4 * row, gathered, size, sums + VERTEX * (row + 9));
  }
}
