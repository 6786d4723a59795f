// Moving frames of [frame, vertex, 3] between the grasps' frame and the world. A task is a frame.
//
// A frame's `anchoring` is f32: the cosine and sine of the yaw and the x, y, z of the origin that
// lead to the world, then the x, y, z of each anchor before that move.
import { add, fma, loadPoint, mul, splat, storePoint } from './simd';

// @inline
export function anchoringAt(anchorings: usize, anchorCount: i32, frame: i32): usize {
  return anchorings + (20 + 12 * anchorCount) * frame;
}

// @inline
export function anchorTarget(anchoring: usize, anchor: i32): v128 {
  return loadPoint(anchoring + 20 + 12 * anchor);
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
  anchoring: usize,
  to: usize,
): void {
  const cosine = load<f32>(anchoring);
  const sine = load<f32>(anchoring, 4);
  const along = f32x4(cosine, cosine, 1, 0);
  const across = f32x4(-sine, sine, 0, 0);
  const origin = loadPoint(anchoring + 8);
  for (const end = to + 12 * count; to < end; to += 12, from += step) {
    const point = v128.load(from);
    const swapped = v128.shuffle<f32>(point, point, 1, 0, 2, 3);
    storePoint(to, add(fma(swapped, across, mul(point, along)), origin));
  }
}

/** Places a shape in the world, with its `anchors` (i32 vertex indices) exactly on their targets. */
export function placeFrame(
  vertexCount: i32,
  anchors: usize,
  anchorCount: i32,
  shapes: usize,
  anchorings: usize,
  positions: usize,
  task: i32,
): void {
  const anchoring = anchoringAt(anchorings, anchorCount, task);
  positions += 12 * vertexCount * task;
  placePoints(shapes + 12 * vertexCount * task, 12, vertexCount, anchoring, positions);
  for (let anchor = 0; anchor < anchorCount; anchor++) {
    const to = positions + 12 * load<i32>(anchors + 4 * anchor);
    placePoints(anchoring + 20 + 12 * anchor, 12, 1, anchoring, to);
  }
}

export function placeFrameBackward(
  vertexCount: i32,
  anchors: usize,
  anchorCount: i32,
  upstream: usize,
  anchorings: usize,
  downstream: usize,
  task: i32,
): void {
  const anchoring = anchoringAt(anchorings, anchorCount, task);
  const cosine = load<f32>(anchoring);
  const sine = load<f32>(anchoring, 4);
  const frame: usize = 12 * vertexCount * task;
  for (let at = frame, end = frame + 12 * vertexCount; at < end; at += 12) {
    storePoint(downstream + at, turnAboutZ(loadPoint(upstream + at), cosine, -sine));
  }
  for (let anchor = 0; anchor < anchorCount; anchor++) {
    storePoint(downstream + frame + 12 * load<i32>(anchors + 4 * anchor), splat(0));
  }
}
