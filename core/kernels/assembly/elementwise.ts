// Arithmetic on f32 arrays of `count` numbers. A task is a run of `run` of them, a multiple of 4.
import { add, fma, fnma, mul, splat, storeBefore, sub, sumLanes } from './simd';

// @inline
function runEnd(count: i32, run: i32, task: i32): usize {
  return 4 * <usize>min(count, run * (task + 1));
}

/** out = scaleA · a + scaleB · b */
export function combineRun(
  a: usize,
  scaleA: f32,
  b: usize,
  scaleB: f32,
  out: usize,
  count: i32,
  run: i32,
  task: i32,
): void {
  const end = runEnd(count, run, task);
  for (let at: usize = 4 * run * task; at < end; at += 16) {
    const sum = fma(v128.load(a + at), splat(scaleA), mul(v128.load(b + at), splat(scaleB)));
    storeBefore(out + end, out + at, sum);
  }
}

export function multiplyRun(a: usize, b: usize, out: usize, count: i32, run: i32, task: i32): void {
  const end = runEnd(count, run, task);
  for (let at: usize = 4 * run * task; at < end; at += 16) {
    storeBefore(out + end, out + at, mul(v128.load(a + at), v128.load(b + at)));
  }
}

/** Writes the task's share of ‖a − scaleB · b‖² to `sums[task]`, an f64. */
export function squaredDistanceRun(
  a: usize,
  b: usize,
  scaleB: f32,
  sums: usize,
  count: i32,
  run: i32,
  task: i32,
): void {
  const end = runEnd(count, run, task);
  let at: usize = 4 * run * task;
  let squares = splat(0);
  for (; at + 16 <= end; at += 16) {
    const difference = fnma(v128.load(b + at), splat(scaleB), v128.load(a + at));
    squares = fma(difference, difference, squares);
  }
  let sum = <f64>sumLanes(squares);
  for (; at < end; at += 4) {
    const difference = load<f32>(a + at) - scaleB * load<f32>(b + at);
    sum += difference * difference;
  }
  store<f64>(sums + 8 * task, sum);
}

/** 1 / (1 + e⁻ˣ) */
// @inline
function sigmoid(x: v128): v128 {
  const power = f32x4.pmax(f32x4.pmin(mul(x, splat(<f32>-Math.LOG2E)), splat(40)), splat(-40));
  const whole = f32x4.nearest(power);
  const rest = mul(sub(power, whole), splat(<f32>Math.LN2));
  let series = fma(rest, splat(1.0 / 720), splat(1.0 / 120));
  series = fma(rest, fma(rest, fma(rest, series, splat(1.0 / 24)), splat(1.0 / 6)), splat(0.5));
  series = fma(rest, fma(rest, series, splat(1)), splat(1));
  // Adding 2²³ leaves the biased exponent in the low bits, ready to be shifted into place.
  const twoToWhole = i32x4.shl(add(whole, splat(8388608 + 127)), 23);
  return f32x4.div(splat(1), fma(series, twoToWhole, splat(1)));
}

/** out = x · sigmoid(x) */
export function siluRun(x: usize, out: usize, count: i32, run: i32, task: i32): void {
  const end = runEnd(count, run, task);
  for (let at: usize = 4 * run * task; at < end; at += 16) {
    const value = v128.load(x + at);
    storeBefore(out + end, out + at, mul(value, sigmoid(value)));
  }
}

export function siluBackwardRun(
  x: usize,
  upstream: usize,
  out: usize,
  count: i32,
  run: i32,
  task: i32,
): void {
  const end = runEnd(count, run, task);
  for (let at: usize = 4 * run * task; at < end; at += 16) {
    const value = v128.load(x + at);
    const gate = sigmoid(value);
    const slope = fma(mul(value, gate), sub(splat(1), gate), gate);
    storeBefore(out + end, out + at, mul(slope, v128.load(upstream + at)));
  }
}

/** Row `task` of out = a + scale · row, for rows of `width` numbers. */
export function addToRow(
  a: usize,
  scale: f32,
  row: usize,
  out: usize,
  width: i32,
  task: i32,
): void {
  const start: usize = 4 * width * task;
  combineRun(a + start, 1, row, scale, out + start, width, width, 0);
}

/** One step of Adam, in place. `rate` and `epsilon` already hold the corrections for bias. */
export function adamRun(
  weights: usize,
  gradient: usize,
  mean: usize,
  square: usize,
  gradientScale: f32,
  rate: f32,
  keep: f32,
  meanDecay: f32,
  squareDecay: f32,
  epsilon: f32,
  count: i32,
  run: i32,
  task: i32,
): void {
  const end = runEnd(count, run, task);
  for (let at: usize = 4 * run * task; at < end; at += 16) {
    // The addend keeps the averages of an idle weight out of the slow subnormal range.
    const slope = fma(v128.load(gradient + at), splat(gradientScale), splat(1e-17));
    const squared = mul(slope, slope);
    const newMean = fma(sub(v128.load(mean + at), slope), splat(meanDecay), slope);
    const newSquare = fma(sub(v128.load(square + at), squared), splat(squareDecay), squared);
    const step = f32x4.div(newMean, add(f32x4.sqrt(newSquare), splat(epsilon)));
    const kept = mul(v128.load(weights + at), splat(keep));
    storeBefore(mean + end, mean + at, newMean);
    storeBefore(square + end, square + at, newSquare);
    storeBefore(weights + end, weights + at, fnma(step, splat(rate), kept));
  }
}
