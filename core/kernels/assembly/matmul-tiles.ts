// The parts of a matrix product: operands copied into panels of [depth, 4 lanes], and tiles of 4 × 8.
import { accumulate, fma, splat } from './simd';

function packAlongLanes(from: usize, depthStep: usize, groups: i32, depth: i32, to: usize): void {
  const panelSize: usize = 16 * depth;
  for (let k = 0; k < depth; k++, from += depthStep, to += 16) {
    let target = to;
    for (let at = from, end = from + 16 * groups; at < end; at += 16, target += panelSize) {
      v128.store(target, v128.load(at));
    }
  }
}

function packByElement(
  from: usize,
  laneStep: usize,
  depthStep: usize,
  lanes: i32,
  depth: i32,
  to: usize,
): void {
  for (let k = 0; k < depth; k++, from += depthStep, to += 16) {
    v128.store(to, splat(0));
    for (let lane = 0; lane < lanes; lane++) {
      store<f32>(to + 4 * lane, load<f32>(from + lane * laneStep));
    }
  }
}

function packAlongDepth(from: usize, laneStep: usize, depth: i32, to: usize): void {
  for (const end = from + 4 * (depth & ~3); from < end; from += 16, to += 64) {
    const a = v128.load(from);
    const b = v128.load(from + laneStep);
    const c = v128.load(from + 2 * laneStep);
    const d = v128.load(from + 3 * laneStep);
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
    v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), 16);
    v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 32);
    v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 48);
  }
  packByElement(from, laneStep, 4, 4, depth & 3, to);
}

/** Fills `panels` panels; lanes past the operand's edge become zero. */
export function pack(
  from: usize,
  laneStep: usize,
  depthStep: usize,
  lanes: i32,
  depth: i32,
  panels: i32,
  to: usize,
): void {
  const whole = lanes >> 2;
  if (laneStep === 4) packAlongLanes(from, depthStep, whole, depth, to);
  for (let panel = laneStep === 4 ? whole : 0; panel < panels; panel++) {
    const source = from + 4 * panel * laneStep;
    const target = to + 16 * depth * panel;
    if (panel < whole) packAlongDepth(source, laneStep, depth, target);
    else packByElement(source, laneStep, depthStep, lanes - 4 * panel, depth, target);
  }
}

// @inline
function writeRow(at: usize, left: v128, right: v128, adding: bool): void {
  if (adding) {
    accumulate(at, left);
    accumulate(at + 16, right);
  } else {
    v128.store(at, left);
    v128.store(at, right, 16);
  }
}

/** One panel of A times two of B: a tile of 4 × 8. */
export function multiplyTile(
  a: usize,
  b: usize,
  depth: i32,
  c: usize,
  step: usize,
  adding: bool,
): void {
  let left0 = splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  let nextB = b + 16 * depth;
  const end = nextB;
  do {
    const left = v128.load(b);
    const right = v128.load(nextB);
    let factor = v128.load32_splat(a);
    left0 = fma(factor, left, left0);
    right0 = fma(factor, right, right0);
    factor = v128.load32_splat(a, 4);
    left1 = fma(factor, left, left1);
    right1 = fma(factor, right, right1);
    factor = v128.load32_splat(a, 8);
    left2 = fma(factor, left, left2);
    right2 = fma(factor, right, right2);
    factor = v128.load32_splat(a, 12);
    left3 = fma(factor, left, left3);
    right3 = fma(factor, right, right3);
    a += 16;
    b += 16;
    nextB += 16;
  } while (b < end);
  writeRow(c, left0, right0, adding);
  writeRow(c + step, left1, right1, adding);
  writeRow(c + 2 * step, left2, right2, adding);
  writeRow(c + 3 * step, left3, right3, adding);
}
