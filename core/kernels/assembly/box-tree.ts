// The broad phase of collision detection: a bounding volume hierarchy of boxes around the triangles'
// paths through a step.
//
// A node is its least and greatest corner as f32x4, then four i32. In a branch they are 0 and the
// address of its second child; its first is the next node. In a leaf they are the addresses of the
// triangle's three paths, and its number times 128 plus a bit for each of the corners (0–2) and the
// edges (3–5) that it owns, and for its face (6). Each has one owner, so no pair is tested twice.
import { Proximities, followPair, LEAST, MOST, MOVE, PATH } from './proximities';
import { add, mul, narrowDifference, narrowPoint, splat, sub } from './simd';

const NODE: usize = 48;

// @inline
function areApart(leastA: v128, mostA: v128, leastB: v128, mostB: v128): bool {
  return v128.any_true(v128.or(f32x4.gt(leastA, mostB), f32x4.gt(leastB, mostA)));
}

// @inline
function pathOf(leaf: usize, corner: i32): usize {
  return load<usize>(leaf + 4 * (corner === 3 ? 0 : corner), 32);
}

function testVertices(found: Proximities, owner: usize, face: usize): void {
  const flags = load<i32>(owner, 44);
  if (!(load<i32>(face, 44) & 64)) return;
  const a = pathOf(face, 0);
  const b = pathOf(face, 1);
  const c = pathOf(face, 2);
  for (let corner = 0; corner < 3; corner++) {
    const vertex = pathOf(owner, corner);
    if (!(flags & (1 << corner)) || vertex === a || vertex === b || vertex === c) continue;
    if (
      areApart(
        v128.load(vertex, LEAST),
        v128.load(vertex, MOST),
        v128.load(face),
        v128.load(face, 16),
      )
    )
      continue;
    followPair(found, false, vertex, a, b, c, 3 * (flags >> 7) + corner, load<i32>(face, 44) >> 7);
  }
}

function testEdges(found: Proximities, first: usize, second: usize): void {
  const flags = load<i32>(first, 44);
  const otherFlags = load<i32>(second, 44);
  for (let i = 0; i < 3; i++) {
    if (!(flags & (8 << i))) continue;
    const a = pathOf(first, i);
    const b = pathOf(first, i + 1);
    const least = f32x4.pmin(v128.load(a, LEAST), v128.load(b, LEAST));
    const most = f32x4.pmax(v128.load(a, MOST), v128.load(b, MOST));
    for (let j = 0; j < 3; j++) {
      const c = pathOf(second, j);
      const d = pathOf(second, j + 1);
      if (!(otherFlags & (8 << j)) || a === c || a === d || b === c || b === d) continue;
      const otherLeast = f32x4.pmin(v128.load(c, LEAST), v128.load(d, LEAST));
      if (areApart(least, most, otherLeast, f32x4.pmax(v128.load(c, MOST), v128.load(d, MOST))))
        continue;
      followPair(found, true, a, b, c, d, 3 * (flags >> 7) + i, 3 * (otherFlags >> 7) + j);
    }
  }
}

/** The bytes of a branch's first child and all below it, which tell its size; 0 for a leaf. */
// @inline
function span(node: usize): usize {
  return load<usize>(node, 32) === 0 ? load<usize>(node, 36) - node : 0;
}

function descend(found: Proximities, a: usize, b: usize): void {
  if (areApart(v128.load(a), v128.load(a, 16), v128.load(b), v128.load(b, 16))) return;
  if (span(a) > span(b)) {
    descend(found, a + NODE, b);
    descend(found, a + span(a), b);
  } else if (span(b) > 0) {
    descend(found, a, b + NODE);
    descend(found, a, b + span(b));
  } else {
    testVertices(found, a, b);
    testVertices(found, b, a);
    testEdges(found, a, b);
  }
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

function refit(node: usize): void {
  const isLeaf = span(node) === 0;
  const a = isLeaf ? pathOf(node, 0) + LEAST : node + NODE;
  const b = isLeaf ? pathOf(node, 1) + LEAST : node + span(node);
  const c = isLeaf ? pathOf(node, 2) + LEAST : b;
  v128.store(node, f32x4.pmin(v128.load(a), f32x4.pmin(v128.load(b), v128.load(c))));
  v128.store(
    node,
    f32x4.pmax(v128.load(a, 16), f32x4.pmax(v128.load(b, 16), v128.load(c, 16))),
    16,
  );
}

export function refitTree(tree: usize, nodeCount: i32): void {
  for (let index = nodeCount - 1; index >= 0; index--) refit(tree + NODE * index);
}

/** Of a tree with the `fixed` one, or with itself if that is 0. Returns the number of proximities. */
export function findProximities(
  proximities: usize,
  tree: usize,
  nodeCount: i32,
  fixed: usize,
): i32 {
  const found = changetype<Proximities>(proximities);
  found.count = 0;
  if (fixed !== 0) descend(found, tree, fixed);
  for (let node = tree; fixed === 0 && node < tree + NODE * nodeCount; node += NODE) {
    if (span(node) > 0) descend(found, node + NODE, node + span(node));
  }
  return found.count;
}
