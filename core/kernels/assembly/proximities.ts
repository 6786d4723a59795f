// The narrow phase of collision detection: follows one pair of elements through a step, by conservative
// advancement (Mirtich 1996), and records it if it collides or ends close.
import { edgeToEdge, vertexToTriangle, weighted } from './closest-points';
import { dot, fma, mul, splat, sub } from './simd';

/** A pair has collided once it is this share of its starting distance, or of the gap, apart. */
export const COLLIDED: f32 = 0.1;
const MOST_ADVANCES = 200;
/** m: elements this close at the start have no side to be kept on. */
const TOUCHING: f32 = 1e-6;

/** A vertex's record is six f32x4: its start, its move, its position and normal at rest, and its path's box. */
export const PATH: usize = 96;
export const MOVE: usize = 16;
export const REST: usize = 32;
const REST_NORMAL: usize = 48;
export const LEAST: usize = 64;
export const MOST: usize = 80;

const RECORD: usize = 80;

/** The records are laid out as `Proximities` of ../collision-detector.ts reads them. */
@unmanaged
export class Proximities {
  /** The cloth's paths lie between these. Any other path is an obstacle's. */
  paths: usize;
  pathsEnd: usize;
  radius: f32;
  gap: f32;
  margin: f32;
  /** If not 0, two edges that are closest at an end of one are left out beyond this share of the gap. */
  duplicateReach: f32;
  records: usize;
  capacity: i32;
  /** May exceed the capacity, and then tells how much room is needed. */
  count: i32;
}

// @inline
function isCloth(found: Proximities, path: usize): bool {
  return path >= found.paths && path < found.pathsEnd;
}

/** Moves an obstacle's corner from the record's weights to its fixed part. */
// @inline
function storeCorner(found: Proximities, record: usize, corner: usize, path: usize): void {
  store<u32>(record + 4 * corner, isCloth(found, path) ? <u32>((path - found.paths) / PATH) : 0);
  if (isCloth(found, path)) return;
  const weight = record + 16 + 4 * corner;
  v128.store(record, fma(v128.load(path), v128.load32_splat(weight), v128.load(record, 48)), 48);
  store<f32>(weight, 0);
}

// @inline
function pointAt(path: usize, time: v128): v128 {
  return fma(v128.load(path, MOVE), time, v128.load(path));
}

// @inline
function closest(areEdges: bool, a: v128, b: v128, c: v128, d: v128): v128 {
  return areEdges ? edgeToEdge(a, b, c, d) : vertexToTriangle(a, b, c, d);
}

// @inline
function squaredSpeed(a: usize, b: usize): f32 {
  const relative = sub(v128.load(a, MOVE), v128.load(b, MOVE));
  return dot(relative, relative);
}

/** The room between the elements at the end of the step, along an axis that points at the first. */
// @inline
function endSeparation(areEdges: bool, axis: v128, a: usize, b: usize, c: usize, d: usize): f32 {
  const origin = pointAt(a, splat(1));
  const toB = dot(axis, sub(origin, pointAt(b, splat(1))));
  const toC = dot(axis, sub(origin, pointAt(c, splat(1))));
  const toD = dot(axis, sub(origin, pointAt(d, splat(1))));
  const far = toC < toD ? toC : toD;
  return areEdges ? far - (toB > 0 ? toB : 0) : toB < far ? toB : far;
}

/**
 * The widest gap that suits the rest shape. Neighbours in a fine mesh are closer than the cloth is
 * thick, and may halve their distance. Layers that face each other keep all of theirs, or a sliding
 * layer would have to climb onto the parts that it did not lie on at rest.
 */
function restGap(areEdges: bool, a: usize, b: usize, c: usize, d: usize): f32 {
  const first = v128.load(a, REST);
  const second = v128.load(b, REST);
  const third = v128.load(c, REST);
  const fourth = v128.load(d, REST);
  const offset = weighted(
    closest(areEdges, first, second, third, fourth),
    first,
    second,
    third,
    fourth,
  );
  const across = min(
    abs(dot(offset, v128.load(a, REST_NORMAL))),
    abs(dot(offset, v128.load(c, REST_NORMAL))),
  );
  return max(sqrt<f32>(dot(offset, offset)) / 2, across);
}

/** `a` to `d` are the addresses of the four paths. */
export function followPair(
  found: Proximities,
  areEdges: bool,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  firstName: i32,
  secondName: i32,
): void {
  // No two points of the pair close faster than some two of its corners move apart.
  const others = areEdges ? max(squaredSpeed(b, c), squaredSpeed(b, d)) : squaredSpeed(a, b);
  const speed = sqrt<f32>(max(others, max(squaredSpeed(a, c), squaredSpeed(a, d))));
  const reach = found.gap + found.margin;
  let time: f32 = 0;
  let radius: f32 = 0;
  let start: f32 = 0;
  let collided: f32 = 0;
  let distance: f32 = 0;
  let weights = splat(0);
  let offset = weights;
  for (let advance = 0; advance < MOST_ADVANCES; advance++) {
    const first = pointAt(a, splat(time));
    const second = pointAt(b, splat(time));
    const third = pointAt(c, splat(time));
    const fourth = pointAt(d, splat(time));
    weights = closest(areEdges, first, second, third, fourth);
    offset = weighted(weights, first, second, third, fourth);
    distance = sqrt<f32>(dot(offset, offset));
    if (advance === 0) {
      if (!(distance >= TOUCHING)) return;
      // What starts within a rod or a ball is kept from its axis, and pushed outwards.
      radius = distance > found.radius + TOUCHING ? found.radius : distance * 0.9;
      start = distance - radius;
      collided = COLLIDED * min(start, found.gap);
    }
    distance -= radius;
    if (distance - speed * (1 - time) >= reach + found.radius - radius) return;
    if (time === 1 || distance <= collided) break;
    // A plane that parts them now and at the end parts them all the way, however fast they slide.
    const staysApart =
      endSeparation(areEdges, offset, a, b, c, d) > (collided + radius) * (distance + radius);
    time = staysApart ? 1 : min<f32>(1, time + (distance - collided / 2) / speed);
  }
  const ending: f32 = time === 1 && distance > collided ? distance : 0;
  let gap = found.gap + found.radius - radius;
  if (isCloth(found, a) && isCloth(found, c)) gap = min(gap, restGap(areEdges, a, b, c, d));
  if (ending >= gap + (found.margin * gap) / found.gap || !(distance + radius > 0)) return;
  const endsAtVertex = areEdges && v128.any_true(f32x4.eq(weights, splat(0)));
  if (endsAtVertex && found.duplicateReach > 0 && ending > found.duplicateReach * gap) return;
  if (found.count++ >= found.capacity) return;
  const record = found.records + RECORD * (found.count - 1);
  v128.store(record, weights, 16);
  v128.store(record, f32x4.replace_lane(mul(offset, splat(1 / (distance + radius))), 3, gap), 32);
  v128.store(record, splat(0), 48);
  storeCorner(found, record, 0, a);
  storeCorner(found, record, 1, b);
  storeCorner(found, record, 2, c);
  storeCorner(found, record, 3, d);
  store<f32>(record, radius, 60);
  store<f32>(record, start, 64);
  store<f32>(record, ending, 68);
  store<i32>(record, 3 * firstName + (areEdges ? 0 : isCloth(found, a) ? 1 : 2), 72);
  store<i32>(record, secondName, 76);
}
