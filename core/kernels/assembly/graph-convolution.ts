// The graph convolution of Tan et al. on features laid out as [frame, vertex, 9]. A task is a frame.
//
// `starts` has the address of each vertex's first link, and of the end of the last. A link is a
// neighbour's byte offset within the frame, then its f32 weight.
//
// `filter` is f32: 18 rows (own channels, then neighbours') of output channels 0–7; the ninth
// output's weights for own 0–7, neighbours' 0–7, own 8, neighbours' 8 and two zeros; then 12 each
// of bias and of the slope below zero.
import { add, fma, mul, splat, sumLanes } from './simd';

const VERTEX: usize = 36;
const NINTH: usize = 18 * 32;
const BIAS: usize = NINTH + 80;
const SLOPE: usize = BIAS + 48;

/** The sum, over the four lanes of `inputs`, of that lane times the matching row. */
// @inline
function mixFour(inputs: v128, rows: usize, sum: v128): v128 {
  sum = fma(v128.shuffle<f32>(inputs, inputs, 0, 0, 0, 0), v128.load(rows), sum);
  sum = fma(v128.shuffle<f32>(inputs, inputs, 1, 1, 1, 1), v128.load(rows, 32), sum);
  sum = fma(v128.shuffle<f32>(inputs, inputs, 2, 2, 2, 2), v128.load(rows, 64), sum);
  return fma(v128.shuffle<f32>(inputs, inputs, 3, 3, 3, 3), v128.load(rows, 96), sum);
}

// @inline
function mixNine(low: v128, high: v128, last: v128, rows: usize, sum: v128): v128 {
  return mixFour(high, rows + 128, mixFour(low, rows, fma(last, v128.load(rows, 256), sum)));
}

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

/** Convolves one frame. If `gathered` is not 0, it gets each vertex's sum over its links. */
function convolve(
  starts: usize,
  vertexCount: i32,
  filter: usize,
  input: usize,
  output: usize,
  gathered: usize,
): void {
  let link = load<usize>(starts);
  for (let at: usize = 0, end = VERTEX * vertexCount; at < end; at += VERTEX) {
    let nearLow = splat(0);
    let nearHigh = nearLow;
    let nearLast = nearLow;
    starts += 4;
    for (const last = load<usize>(starts); link < last; link += 8) {
      const other = input + load<usize>(link);
      const weight = v128.load32_splat(link, 4);
      nearLow = fma(v128.load(other), weight, nearLow);
      nearHigh = fma(v128.load(other, 16), weight, nearHigh);
      nearLast = fma(v128.load32_splat(other, 32), weight, nearLast);
    }
    if (gathered !== 0) storeNine(gathered + at, nearLow, nearHigh, nearLast);
    const ownLow = v128.load(input + at);
    const ownHigh = v128.load(input + at, 16);
    const ownLast = v128.load32_splat(input + at, 32);
    const low = add(
      mixNine(ownLow, ownHigh, ownLast, filter, v128.load(filter, BIAS)),
      mixNine(nearLow, nearHigh, nearLast, filter + 288, splat(0)),
    );
    const high = add(
      mixNine(ownLow, ownHigh, ownLast, filter + 16, v128.load(filter, BIAS + 16)),
      mixNine(nearLow, nearHigh, nearLast, filter + 304, splat(0)),
    );
    const lasts = v128.shuffle<f32>(ownLast, nearLast, 0, 4, 1, 5);
    let ninth = fma(lasts, v128.load(filter, NINTH + 64), v128.load(filter, BIAS + 32));
    ninth = fma(ownLow, v128.load(filter, NINTH), ninth);
    ninth = fma(ownHigh, v128.load(filter, NINTH + 16), ninth);
    ninth = fma(nearLow, v128.load(filter, NINTH + 32), ninth);
    ninth = fma(nearHigh, v128.load(filter, NINTH + 48), ninth);
    storeNine(
      output + at,
      leak(low, v128.load(filter, SLOPE)),
      leak(high, v128.load(filter, SLOPE + 16)),
      leak(splat(sumLanes(ninth)), v128.load(filter, SLOPE + 32)),
    );
  }
}

export function convolveFrame(
  starts: usize,
  vertexCount: i32,
  filter: usize,
  input: usize,
  output: usize,
  task: i32,
): void {
  const frame = VERTEX * vertexCount * task;
  convolve(starts, vertexCount, filter, input + frame, output + frame, 0);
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
