// Moving frames of [frame, vertex, 3] between the grasps' frame and the world. A task is a frame.
//
// A frame's `boundaryCondition` is f32: the cosine and sine of the yaw and the x, y, z of the origin that
// lead to the world, then the x, y, z of each pin before that move.
import { add, fma, loadPoint, mul, splat, storePoint } from './simd';

// @inline
export function boundaryConditionAt(boundaryConditions: usize, pinCount: i32, frame: i32): usize {
  return boundaryConditions + (20 + 12 * pinCount) * frame;
}

// @inline
export function pinTarget(boundaryCondition: usize, pin: i32): v128 {
  return loadPoint(boundaryCondition + 20 + 12 * pin);
}

// @inline
export function turnAboutZ(point: v128, cosine: f32, sine: f32): v128 {
  const swapped = v128.shuffle<f32>(point, point, 1, 0, 2, 3);
  return fma(swapped, f32x4(-sine, sine, 0, 0), mul(point, f32x4(cosine, cosine, 1, 0)));
}

/** Moves `count` points, `step` bytes apart, to the world. */
export function placePoints(
  from: usize,
  step: usize,
  count: i32,
  boundaryCondition: usize,
  to: usize,
): void {
  const cosine = load<f32>(boundaryCondition);
  const sine = load<f32>(boundaryCondition, 4);
  const along = f32x4(cosine, cosine, 1, 0);
  const across = f32x4(-sine, sine, 0, 0);
  const origin = loadPoint(boundaryCondition + 8);
  for (const end = to + 12 * count; to < end; to += 12, from += step) {
    const point = v128.load(from);
    const swapped = v128.shuffle<f32>(point, point, 1, 0, 2, 3);
    storePoint(to, add(fma(swapped, across, mul(point, along)), origin));
  }
}

/** Places a shape in the world, with its `pins` (i32 vertex indices) exactly on their targets. */
export function placeFrame(
  vertexCount: i32,
  pins: usize,
  pinCount: i32,
  shapes: usize,
  boundaryConditions: usize,
  positions: usize,
  task: i32,
): void {
  const boundaryCondition = boundaryConditionAt(boundaryConditions, pinCount, task);
  positions += 12 * vertexCount * task;
  placePoints(shapes + 12 * vertexCount * task, 12, vertexCount, boundaryCondition, positions);
  for (let pin = 0; pin < pinCount; pin++) {
    const to = positions + 12 * load<i32>(pins + 4 * pin);
    placePoints(boundaryCondition + 20 + 12 * pin, 12, 1, boundaryCondition, to);
  }
}

export function placeFrameBackward(
  vertexCount: i32,
  pins: usize,
  pinCount: i32,
  upstream: usize,
  boundaryConditions: usize,
  downstream: usize,
  task: i32,
): void {
  const boundaryCondition = boundaryConditionAt(boundaryConditions, pinCount, task);
  const cosine = load<f32>(boundaryCondition);
  const sine = load<f32>(boundaryCondition, 4);
  const frame: usize = 12 * vertexCount * task;
  for (let at = frame, end = frame + 12 * vertexCount; at < end; at += 12) {
    storePoint(downstream + at, turnAboutZ(loadPoint(upstream + at), cosine, -sine));
  }
  for (let pin = 0; pin < pinCount; pin++) {
    storePoint(downstream + frame + 12 * load<i32>(pins + 4 * pin), splat(0));
  }
}
