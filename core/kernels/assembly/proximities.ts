// The narrow phase of self-collision: follows one pair of elements through a step, by conservative
// advancement (Mirtich 1996), and records it if it collides or ends closer than it should.
import { edgeToEdge, vertexToTriangle, weighted } from './closest-points';
import { dot, fma, mul, splat, sub } from './simd';

/** A pair has collided once it is this share of its starting distance, or of the gap, apart. */
const COLLIDED: f32 = 0.1;
const MOST_ADVANCES = 200;
/** m: elements this close at the start have no side to be kept on. */
const TOUCHING: f32 = 1e-6;

/** A vertex's record is five f32x4: its start, its move, its rest position, and its path's box. */
export const PATH: usize = 80;
export const MOVE: usize = 16;
export const REST: usize = 32;
export const LEAST: usize = 48;
export const MOST: usize = 64;

/**
 * A record is four i32 vertices, four f32 weights, the f32 normal and a zero, the f32 gap and
 * distance (0 for a collision), and two i32 that name the pair.
 */
@unmanaged
export class Proximities {
  paths: usize;
  thickness: f32;
  records: usize;
  capacity: i32;
  /** May exceed the capacity, and then tells how much room is needed. */
  count: i32;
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

function restDistance(areEdges: bool, a: usize, b: usize, c: usize, d: usize): f32 {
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
  return sqrt<f32>(dot(offset, offset));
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
  let time: f32 = 0;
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
      collided = COLLIDED * min(distance, found.thickness);
    }
    if (distance - speed * (1 - time) >= found.thickness) return;
    if (time === 1 || distance <= collided) break;
    time = min<f32>(1, time + (distance - collided / 2) / speed);
  }
  const ending: f32 = time === 1 && distance > collided ? distance : 0;
  // Neighbours in a fine mesh are closer at rest than the cloth is thick.
  const gap = min(found.thickness, restDistance(areEdges, a, b, c, d) / 2);
  if (ending >= gap || !(distance > 0) || found.count++ >= found.capacity) return;
  const record = found.records + 64 * (found.count - 1);
  store<u32>(record, <u32>((a - found.paths) / PATH));
  store<u32>(record, <u32>((b - found.paths) / PATH), 4);
  store<u32>(record, <u32>((c - found.paths) / PATH), 8);
  store<u32>(record, <u32>((d - found.paths) / PATH), 12);
  v128.store(record, weights, 16);
  v128.store(record, mul(offset, splat(1 / distance)), 32);
  store<f32>(record, gap, 48);
  store<f32>(record, ending, 52);
  store<i32>(record, areEdges ? firstName : ~firstName, 56);
  store<i32>(record, secondName, 60);
}
