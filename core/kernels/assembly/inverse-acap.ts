// From ACAP features [frame, vertex, 9] to positions [frame, vertex, 3], and the gradient back.
// A task is a frame. A feature is log R (x, y, z), then S − I (xx, yy, zz, xy, xz, yz).
import { boundaryConditionAt, pinTarget, placePoints, turnAboutZ } from './placement';
import { logGradient, rotationCoefficients, rotationColumn } from './rodrigues';
import { accumulate, add, clearVectors, cross, fma, loadPoint, mul, splat } from './simd';
import { splatX, splatY, splatZ, storePoint, sub, sumLanesOfThree } from './simd';
import { substitute } from './triangular';

@unmanaged
class Poisson {
  vertexCount: i32;
  /**
   * The address of each vertex's first spoke, and of the end of the last. A spoke is half its
   * weight times the rest vector from the neighbour, then the neighbour's byte offset in the work.
   */
  spokeStarts: usize;
  pinCount: i32;
  /** Each pin's byte offset in the work, which has an f32x4 for each vertex. */
  pins: usize;
  /** The streams of triangular.ts: the pins' pull on their neighbours, then both solves. */
  pinRows: usize;
  solveRows: usize;
  rowsEnd: usize;
}

// @inline
function coefficientStep(vertexCount: i32): usize {
  return 4 * ((vertexCount + 3) & ~3);
}

export function inverseAcapScratchSize(vertexCount: i32): usize {
  return 8 * coefficientStep(vertexCount);
}

/** x · S[0] + y · S[1] + z · S[2], for the entries of a feature at these byte offsets. */
// @inline
function stretched(entry: v128, x: v128, y: v128, z: v128, a: usize, b: usize, c: usize): v128 {
  entry = fma(x, v128.load32_splat(a), entry);
  return fma(z, v128.load32_splat(c), fma(y, v128.load32_splat(b), entry));
}

function sumDivergence(poisson: Poisson, features: usize, work: usize): void {
  const count = poisson.vertexCount;
  const step = coefficientStep(count);
  let coefficients = work + 4 * step;
  rotationCoefficients(features, count, coefficients, step);
  clearVectors(work, count);
  let starts = poisson.spokeStarts;
  let spoke = load<usize>(starts);
  for (let entry = work, end = work + 16 * count; entry < end; entry += 16) {
    const log = loadPoint(features);
    const x = rotationColumn(log, f32x4(1, 0, 0, 0), splatX(log), coefficients, step);
    const y = rotationColumn(log, f32x4(0, 1, 0, 0), splatY(log), coefficients, step);
    const z = rotationColumn(log, f32x4(0, 0, 1, 0), splatZ(log), coefficients, step);
    const mapX = stretched(x, x, y, z, features + 12, features + 24, features + 28);
    const mapY = stretched(y, x, y, z, features + 24, features + 16, features + 32);
    const mapZ = stretched(z, x, y, z, features + 28, features + 32, features + 20);
    let sum = splat(0);
    starts += 4;
    for (const last = load<usize>(starts); spoke < last; spoke += 16) {
      let edge = mul(mapX, v128.load32_splat(spoke));
      edge = fma(mapZ, v128.load32_splat(spoke, 8), fma(mapY, v128.load32_splat(spoke, 4), edge));
      const other = work + load<usize>(spoke, 12);
      v128.store(other, sub(v128.load(other), edge));
      sum = add(sum, edge);
    }
    accumulate(entry, sum);
    features += 36;
    coefficients += 4;
  }
}

export function inverseAcapFrame(
  description: usize,
  features: usize,
  boundaryConditions: usize,
  positions: usize,
  task: i32,
  work: usize,
): void {
  const poisson = changetype<Poisson>(description);
  const count = poisson.vertexCount;
  const boundaryCondition = boundaryConditionAt(boundaryConditions, poisson.pinCount, task);
  sumDivergence(poisson, features + 36 * count * task, work);
  for (let pin = 0; pin < poisson.pinCount; pin++) {
    const target = pinTarget(boundaryCondition, pin);
    v128.store(work + load<usize>(poisson.pins + 4 * pin), target);
  }
  substitute(poisson.pinRows, poisson.rowsEnd, work);
  placePoints(work, 16, count, boundaryCondition, positions + 12 * count * task);
}

/** The Laplacian is symmetric, so the backward pass is one more solve with the same factor. */
function solveAdjoint(
  poisson: Poisson,
  boundaryCondition: usize,
  upstream: usize,
  work: usize,
): void {
  const cosine = load<f32>(boundaryCondition);
  const sine = load<f32>(boundaryCondition, 4);
  for (let vertex = 0; vertex < poisson.vertexCount; vertex++) {
    v128.store(work + 16 * vertex, turnAboutZ(loadPoint(upstream + 12 * vertex), cosine, -sine));
  }
  for (let pin = 0; pin < poisson.pinCount; pin++) {
    v128.store(work + load<usize>(poisson.pins + 4 * pin), splat(0));
  }
  substitute(poisson.solveRows, poisson.rowsEnd, work);
}

export function inverseAcapFrameBackward(
  description: usize,
  features: usize,
  boundaryConditions: usize,
  upstream: usize,
  downstream: usize,
  task: i32,
  work: usize,
): void {
  const poisson = changetype<Poisson>(description);
  const count = poisson.vertexCount;
  features += 36 * count * task;
  downstream += 36 * count * task;
  const boundaryCondition = boundaryConditionAt(boundaryConditions, poisson.pinCount, task);
  solveAdjoint(poisson, boundaryCondition, upstream + 12 * count * task, work);
  const step = coefficientStep(count);
  let coefficients = work + 4 * step;
  rotationCoefficients(features, count, coefficients, step);
  let starts = poisson.spokeStarts;
  let spoke = load<usize>(starts);
  for (let entry = work, end = work + 16 * count; entry < end; entry += 16) {
    // The gradient with respect to the columns of R · S.
    let byX = splat(0);
    let byY = byX;
    let byZ = byX;
    starts += 4;
    for (const last = load<usize>(starts); spoke < last; spoke += 16) {
      const difference = sub(v128.load(entry), v128.load(work + load<usize>(spoke, 12)));
      byX = fma(difference, v128.load32_splat(spoke), byX);
      byY = fma(difference, v128.load32_splat(spoke, 4), byY);
      byZ = fma(difference, v128.load32_splat(spoke, 8), byZ);
    }
    const log = loadPoint(features);
    const x = rotationColumn(log, f32x4(1, 0, 0, 0), splatX(log), coefficients, step);
    const y = rotationColumn(log, f32x4(0, 1, 0, 0), splatY(log), coefficients, step);
    const z = rotationColumn(log, f32x4(0, 0, 1, 0), splatZ(log), coefficients, step);
    const onX = stretched(byX, byX, byY, byZ, features + 12, features + 24, features + 28);
    const onY = stretched(byY, byX, byY, byZ, features + 24, features + 16, features + 32);
    const onZ = stretched(byZ, byX, byY, byZ, features + 28, features + 32, features + 20);
    const torque = add(cross(x, onX), add(cross(y, onY), cross(z, onZ)));
    storePoint(downstream, logGradient(log, torque, coefficients, step));
    storePoint(downstream + 12, sumLanesOfThree(mul(x, byX), mul(y, byY), mul(z, byZ)));
    const xy = fma(x, byY, mul(y, byX));
    const xz = fma(x, byZ, mul(z, byX));
    storePoint(downstream + 24, sumLanesOfThree(xy, xz, fma(y, byZ, mul(z, byY))));
    features += 36;
    downstream += 36;
    coefficients += 4;
  }
}
