// Rules out pairs of elements, four at a time, before they are followed one by one. Each corner moves
// along a straight line. So if a plane parts two elements at both ends of a step, they never meet.
// The plane is the one across their closest approach at the end. Any other would be as safe.
//
// A vector here is the address of three f32x4, for x, y and z, with a lane for each pair.
import { COLLIDED, followPair, MOVE, Proximities } from './proximities';
import { add, fma, mul, splat, sub } from './simd';

const VECTOR: usize = 48;
// The other three corners from the first, at the end of the step and at its start. Then room to work.
const B: usize = 0;
const C: usize = VECTOR;
const D: usize = 2 * VECTOR;
const AT_START: usize = 3 * VECTOR;
const AXIS: usize = 6 * VECTOR;
const U: usize = 7 * VECTOR;
const V: usize = 8 * VECTOR;
const OTHER: usize = 9 * VECTOR;
/** The six corners of each pair as points, before they are turned into vectors. */
const POINTS: usize = 10 * VECTOR;
export const CULLING_SCRATCH: usize = POINTS + 6 * 64;

// @inline
function dot(a: usize, b: usize): v128 {
  const planar = fma(v128.load(a, 16), v128.load(b, 16), mul(v128.load(a), v128.load(b)));
  return fma(v128.load(a, 32), v128.load(b, 32), planar);
}

/** out = a + scale · b */
// @inline
function combine(out: usize, a: usize, scale: v128, b: usize): void {
  v128.store(out, fma(scale, v128.load(b), v128.load(a)));
  v128.store(out, fma(scale, v128.load(b, 16), v128.load(a, 16)), 16);
  v128.store(out, fma(scale, v128.load(b, 32), v128.load(a, 32)), 32);
}

// @inline
function replaceWhere(mask: v128, out: usize, other: usize): void {
  v128.store(out, v128.bitselect(v128.load(other), v128.load(out), mask));
  v128.store(out, v128.bitselect(v128.load(other, 16), v128.load(out, 16), mask), 16);
  v128.store(out, v128.bitselect(v128.load(other, 32), v128.load(out, 32), mask), 32);
}

/** The quotient, kept between 0 and 1. It is 0 where it is not a number. */
// @inline
function share(part: v128, whole: v128): v128 {
  return f32x4.pmin(splat(1), f32x4.pmax(splat(0), f32x4.div(part, whole)));
}

/** Of a pair of leaves, as box-tree.ts lists them: the path of one of its four corners. */
// @inline
function pathOf(pair: usize, areEdges: bool, corner: i32): usize {
  const ofFirst = areEdges ? 2 : 1;
  return corner < ofFirst
    ? load<usize>(load<usize>(pair) + 4 * corner)
    : load<usize>(load<usize>(pair, 4) + 4 * (corner - ofFirst));
}

// @inline
function storeOffsets(points: usize, first: usize, path: usize): void {
  const start = sub(v128.load(path), v128.load(first));
  v128.store(points, add(start, sub(v128.load(path, MOVE), v128.load(first, MOVE))));
  v128.store(points, start, 3 * 64);
}

// @inline
function gatherCorners(pairs: usize, last: usize, areEdges: bool, scratch: usize): void {
  for (let lane: usize = 0; lane < 4; lane++) {
    const pair = min(pairs + 8 * lane, last);
    const first = pathOf(pair, areEdges, 0);
    const points = scratch + POINTS + 16 * lane;
    storeOffsets(points, first, pathOf(pair, areEdges, 1));
    storeOffsets(points + 64, first, pathOf(pair, areEdges, 2));
    storeOffsets(points + 128, first, pathOf(pair, areEdges, 3));
  }
  for (let at = scratch + POINTS, out = scratch; out < scratch + AXIS; at += 64, out += VECTOR) {
    const low = v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 0, 4, 1, 5);
    const high = v128.shuffle<f32>(v128.load(at, 32), v128.load(at, 48), 0, 4, 1, 5);
    const lowZ = v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 2, 6, 3, 7);
    const highZ = v128.shuffle<f32>(v128.load(at, 32), v128.load(at, 48), 2, 6, 3, 7);
    v128.store(out, v128.shuffle<f64>(low, high, 0, 2));
    v128.store(out, v128.shuffle<f64>(low, high, 1, 3), 16);
    v128.store(out, v128.shuffle<f64>(lowZ, highZ, 0, 2), 32);
  }
}

/** Writes the axis, as `edgeToEdge` finds it. Returns the lanes in which it ends at a vertex. */
// @inline
function axisOfEdges(scratch: usize): v128 {
  const u = scratch + B;
  const p = scratch + C;
  const v = scratch + V;
  const across = scratch + OTHER;
  combine(v, scratch + D, splat(-1), p);
  const vv = dot(v, v);
  const uv = dot(u, v);
  combine(across, u, f32x4.neg(f32x4.div(uv, vv)), v);
  const second = share(sub(mul(share(dot(across, p), dot(across, across)), uv), dot(v, p)), vv);
  const first = share(fma(second, uv, dot(u, p)), dot(u, u));
  combine(scratch + AXIS, p, second, v);
  combine(scratch + AXIS, scratch + AXIS, f32x4.neg(first), u);
  const inside = mul(mul(first, sub(splat(1), first)), mul(second, sub(splat(1), second)));
  return f32x4.eq(inside, splat(0));
}

/** Takes the vector in OTHER as the axis where it is shorter. */
// @inline
function keepShorter(scratch: usize): void {
  const axis = scratch + AXIS;
  const other = scratch + OTHER;
  replaceWhere(f32x4.lt(dot(other, other), dot(axis, axis)), axis, other);
}

// @inline
function axisToTriangle(scratch: usize): void {
  const corner = scratch + B;
  const u = scratch + U;
  const v = scratch + V;
  const other = scratch + OTHER;
  combine(u, scratch + C, splat(-1), corner);
  combine(v, scratch + D, splat(-1), corner);
  const uu = dot(u, u);
  const uv = dot(u, v);
  const vv = dot(v, v);
  const up = f32x4.neg(dot(u, corner));
  const vp = f32x4.neg(dot(v, corner));
  combine(scratch + AXIS, corner, share(up, uu), u);
  combine(other, corner, share(vp, vv), v);
  keepShorter(scratch);
  const third = share(add(sub(vp, up), sub(uu, uv)), add(sub(uu, uv), sub(vv, uv)));
  combine(other, scratch + C, third, v);
  combine(other, other, f32x4.neg(third), u);
  keepShorter(scratch);
  // A point of the triangle, and its nearest if that lies inside.
  const determinant = sub(mul(uu, vv), mul(uv, uv));
  const ofU = share(sub(mul(vv, up), mul(uv, vp)), determinant);
  const ofV = share(sub(mul(uu, vp), mul(uv, up)), determinant);
  combine(other, corner, ofU, u);
  combine(other, other, f32x4.pmin(ofV, sub(splat(1), ofU)), v);
  keepShorter(scratch);
}

/** The room between the elements along the axis, times the axis's length. */
// @inline
function separation(axis: usize, corners: usize, areEdges: bool): v128 {
  const b = dot(axis, corners + B);
  const far = f32x4.pmin(dot(axis, corners + C), dot(axis, corners + D));
  return areEdges ? sub(far, f32x4.pmax(b, splat(0))) : f32x4.pmin(far, b);
}

/** Follows those of the pairs of leaves, from `pairs` to `end`, that may collide or end close. */
export function followUnlessApart(
  found: Proximities,
  areEdges: bool,
  pairs: usize,
  end: usize,
  scratch: usize,
): void {
  const axis = scratch + AXIS;
  const reach = splat(found.radius + found.gap + found.margin);
  const duplicateReach =
    found.duplicateReach > 0 ? splat(found.radius + found.duplicateReach * found.gap) : reach;
  const collided = splat(found.radius + COLLIDED * found.gap);
  for (; pairs < end; pairs += 32) {
    gatherCorners(pairs, end - 8, areEdges, scratch);
    let bound = reach;
    if (areEdges) bound = v128.bitselect(duplicateReach, reach, axisOfEdges(scratch));
    else axisToTriangle(scratch);
    const length = f32x4.sqrt(dot(axis, axis));
    const areApart = v128.and(
      f32x4.gt(separation(axis, scratch, areEdges), mul(bound, length)),
      f32x4.gt(separation(axis, scratch + AT_START, areEdges), mul(collided, length)),
    );
    for (let lanes = i32x4.bitmask(areApart) ^ 15; lanes !== 0; lanes &= lanes - 1) {
      const pair = pairs + 8 * ctz(lanes);
      if (pair >= end) break;
      followPair(
        found,
        areEdges,
        pathOf(pair, areEdges, 0),
        pathOf(pair, areEdges, 1),
        pathOf(pair, areEdges, 2),
        pathOf(pair, areEdges, 3),
        load<i32>(load<usize>(pair) - 4),
        load<i32>(load<usize>(pair, 4) - 4),
      );
    }
  }
}
