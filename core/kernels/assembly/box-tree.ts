// The broad phase of collision detection: bounding volume hierarchies of boxes around the paths of a
// mesh's vertices, edges or triangles through a step. Whether two boxes overlap cannot be predicted,
// so the search counts the answer and does not branch on it.
import { LEAST, MOST, MOVE, PATH, Proximities } from './proximities';
import { CULLING_SCRATCH, followUnlessApart } from './separating-axes';
import { add, mul, narrowDifference, narrowPoint, splat, sub } from './simd';

/** It follows the box's least and greatest corner, as f32x4. */
@unmanaged
class Node {
  /** In a leaf, the leaf itself and a node whose box is empty. */
  first: usize;
  second: usize;
  isLeaf: i32;
  name: i32;
}

// A leaf's name is followed by the addresses of its paths. The last is repeated to make four.
const CORNERS: usize = 48;
const NODE: usize = 64;

/** The scratch holds this many bytes of pairs of leaves, that of culling, and then a stack of pairs of nodes. */
const LEAF_PAIRS: usize = 2048;

// @inline
function nodeAt(box: usize): Node {
  return changetype<Node>(box + 32);
}

// @inline
function overlap(a: usize, b: usize): i32 {
  const reaches = f32x4.le(v128.load(a), v128.load(b, 16));
  return i32(i32x4.bitmask(v128.and(reaches, f32x4.le(v128.load(b), v128.load(a, 16)))) === 15);
}

// @inline
function pushIf(condition: i32, top: usize, pair: u64): usize {
  store<u64>(top, pair);
  return top + 8 * condition;
}

/** Passes on the pairs of leaves, from the start of the scratch to `end`, that share no vertex. */
function followLeaves(found: Proximities, areEdges: bool, scratch: usize, end: usize): void {
  let kept = scratch;
  for (let at = scratch; at < end; at += 8) {
    const a = load<usize>(at);
    const b = load<usize>(at, 4);
    const corners = v128.load(b, CORNERS);
    const shared = v128.or(
      i32x4.eq(corners, v128.load32_splat(a, CORNERS)),
      i32x4.eq(corners, v128.load32_splat(a, CORNERS + 4)),
    );
    store<usize>(kept, a + CORNERS);
    store<usize>(kept, b + CORNERS, 4);
    kept += 8 * i32(!v128.any_true(shared));
  }
  followUnlessApart(found, areEdges, scratch, kept, scratch + LEAF_PAIRS);
}

/**
 * Adds to `proximities` those of a tree of vertices with one of triangles, or of two trees of edges,
 * which may be the same.
 */
export function findProximities(
  proximities: usize,
  areEdges: i32,
  tree: usize,
  other: usize,
  scratch: usize,
): void {
  const found = changetype<Proximities>(proximities);
  const stack = scratch + LEAF_PAIRS + CULLING_SCRATCH;
  let leaves = scratch;
  store<usize>(stack, tree);
  store<usize>(stack, other, 4);
  for (let top = stack + 8; top > stack;) {
    top -= 8;
    const a = nodeAt(load<usize>(top));
    const b = nodeAt(load<usize>(top, 4));
    const areDistinct = i32(a !== b);
    for (let child = 0; child < 2; child++) {
      const one = child === 0 ? a.first : a.second;
      const isLeaf = nodeAt(one).isLeaf;
      // A node against itself would meet its two children twice.
      const meetsFirst = overlap(one, b.first) & (areDistinct | (child ^ 1));
      const meetsSecond = overlap(one, b.second);
      const firstAreLeaves = isLeaf & nodeAt(b.first).isLeaf;
      const secondAreLeaves = isLeaf & nodeAt(b.second).isLeaf;
      const withFirst = (<u64>one) | ((<u64>b.first) << 32);
      const withSecond = (<u64>one) | ((<u64>b.second) << 32);
      top = pushIf(meetsFirst & ~firstAreLeaves, top, withFirst);
      top = pushIf(meetsSecond & ~secondAreLeaves, top, withSecond);
      leaves = pushIf(meetsFirst & firstAreLeaves, leaves, withFirst);
      leaves = pushIf(meetsSecond & secondAreLeaves, leaves, withSecond);
    }
    if (leaves < scratch + LEAF_PAIRS - 64) continue;
    followLeaves(found, areEdges !== 0, scratch, leaves);
    leaves = scratch;
  }
  followLeaves(found, areEdges !== 0, scratch, leaves);
}

/**
 * `from` and `to` are f64 positions. Against itself, a cloth `isRelative`: a move that all of it
 * shares brings no two parts closer, and would only swell the boxes.
 */
export function tracePaths(
  paths: usize,
  vertexCount: i32,
  from: usize,
  to: usize,
  padding: f32,
  isRelative: i32,
): void {
  let shared = splat(0);
  for (let at: usize = 0; isRelative && at < <usize>(24 * vertexCount); at += 24)
    shared = add(shared, narrowDifference(to + at, from + at));
  shared = mul(shared, splat(1 / <f32>vertexCount));
  for (let at: usize = 0, path = paths; at < <usize>(24 * vertexCount); at += 24, path += PATH) {
    const start = isRelative
      ? narrowDifference(from + at, from)
      : narrowPoint(v128.load(from + at), load<f64>(from + at, 16));
    const move = sub(narrowDifference(to + at, from + at), shared);
    v128.store(path, start);
    v128.store(path, move, MOVE);
    v128.store(path, sub(f32x4.pmin(start, add(start, move)), splat(padding)), LEAST);
    v128.store(path, add(f32x4.pmax(start, add(start, move)), splat(padding)), MOST);
  }
}

/** A parent comes before its children. */
export function refitTree(tree: usize, nodeCount: i32): void {
  for (let index = nodeCount - 1; index >= 0; index--) {
    const box = tree + NODE * index;
    const node = nodeAt(box);
    const a = select(load<usize>(box, CORNERS) + LEAST, node.first, node.isLeaf);
    const b = select(load<usize>(box, CORNERS + 4) + LEAST, node.second, node.isLeaf);
    const c = select(load<usize>(box, CORNERS + 8) + LEAST, node.second, node.isLeaf);
    const most = f32x4.pmax(v128.load(a, 16), f32x4.pmax(v128.load(b, 16), v128.load(c, 16)));
    v128.store(box, f32x4.pmin(v128.load(a), f32x4.pmin(v128.load(b), v128.load(c))));
    v128.store(box, most, 16);
  }
}
