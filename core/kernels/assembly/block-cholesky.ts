// Supernodal Cholesky of a matrix of 3 × 3 blocks, in f32.
//
// A block is three columns of (x, y, z, 0): 48 bytes. A supernode is a run of consecutive block
// columns, stored as a dense panel, one row of blocks after another. A diagonal block ends up
// holding the inverse of its own triangular factor.
//
// The supernodes form two halves, which are not coupled and so can be worked on at once, and a trunk
// that both update. The second half updates a copy of the trunk, which is then added to it.
import { add, fma, fnma, mul, splat, sub, sumLanesOfThree, transform } from './simd';
import { accumulate, clearVectors, narrowPoint, splatX, splatY, splatZ } from './simd';

const BLOCK: usize = 48;

@unmanaged
class Supernode {
  width: i32;
  rowCount: i32;
  panel: usize;
  /** For each row, the address of its entry in the solution. The first `width` are consecutive. */
  entries: usize;
  /** For each row j: a list of the addresses of the rows that it updates, and an offset in them. */
  targets: usize;
}

/** A half, or the trunk. */
@unmanaged
class Part {
  nodes: usize;
  nodesEnd: usize;
  /** Its panels, which the trunk's copy follows in the second half. */
  values: usize;
  valuesEnd: usize;
  /** Its entries in the solution, which the trunk's copy follows in the second half. */
  entries: usize;
  entriesEnd: usize;
  /** For each entry, the i32 index of its vertex, and the address of its diagonal block. */
  unknowns: usize;
  /** Set by factoring. */
  isDefinite: i32;
}

const TRUNK = 2;
const NODE: usize = offsetof<Supernode>();

// @inline
function partAt(parts: usize, index: i32): Part {
  return changetype<Part>(parts + index * offsetof<Part>());
}

// @inline
function subtractBlock(at: usize, x: v128, y: v128, z: v128): void {
  v128.store(at, sub(v128.load(at), x));
  v128.store(at, sub(v128.load(at, 16), y), 16);
  v128.store(at, sub(v128.load(at, 32), z), 32);
}

/** Subtracts (row i) · (row j)ᵀ, over their first `span` bytes, from the target of each i ≥ j. */
function subtractProducts(node: Supernode, j: i32, span: usize): void {
  const step = BLOCK * node.width;
  const pivotRow = node.panel + j * step;
  const pivotEnd = pivotRow + span;
  const offset = load<usize>(node.targets + 8 * j, 4);
  let targets = load<usize>(node.targets + 8 * j);
  let row = pivotRow;
  let remaining = node.rowCount - j;
  for (; remaining >= 3; remaining -= 3, row += 3 * step, targets += 12) {
    let ax = splat(0);
    let ay = ax;
    let az = ax;
    let bx = ax;
    let by = ax;
    let bz = ax;
    let cx = ax;
    let cy = ax;
    let cz = ax;
    let pivot = pivotRow;
    let at = row;
    do {
      const a = v128.load(at);
      const b = v128.load(at + step);
      const c = v128.load(at + 2 * step);
      let factor = v128.load32_splat(pivot);
      ax = fma(a, factor, ax);
      bx = fma(b, factor, bx);
      cx = fma(c, factor, cx);
      factor = v128.load32_splat(pivot, 4);
      ay = fma(a, factor, ay);
      by = fma(b, factor, by);
      cy = fma(c, factor, cy);
      factor = v128.load32_splat(pivot, 8);
      az = fma(a, factor, az);
      bz = fma(b, factor, bz);
      cz = fma(c, factor, cz);
      at += 16;
      pivot += 16;
    } while (pivot < pivotEnd);
    subtractBlock(load<usize>(targets) + offset, ax, ay, az);
    subtractBlock(load<usize>(targets, 4) + offset, bx, by, bz);
    subtractBlock(load<usize>(targets, 8) + offset, cx, cy, cz);
  }
  for (; remaining > 0; remaining--, row += step, targets += 4) {
    let x = splat(0);
    let y = x;
    let z = x;
    for (let pivot = pivotRow, at = row; pivot < pivotEnd; pivot += 16, at += 16) {
      const a = v128.load(at);
      x = fma(a, v128.load32_splat(pivot), x);
      y = fma(a, v128.load32_splat(pivot, 4), y);
      z = fma(a, v128.load32_splat(pivot, 8), z);
    }
    subtractBlock(load<usize>(targets) + offset, x, y, z);
  }
}

/** Far from the diagonal the factor decays into subnormal numbers, which some CPUs crawl through. */
// @inline
function flushTiny(value: v128): v128 {
  return v128.and(value, f32x4.gt(f32x4.abs(value), splat(1e-15)));
}

/** Factors the diagonal block of column j and divides the blocks below by it. */
function finishColumn(node: Supernode, j: i32): bool {
  const step = BLOCK * node.width;
  const diagonal = node.panel + j * step + j * BLOCK;
  const xx: f32 = 1 / sqrt(load<f32>(diagonal));
  const lowerYX = load<f32>(diagonal, 4) * xx;
  const lowerZX = load<f32>(diagonal, 8) * xx;
  const yy: f32 = 1 / sqrt(load<f32>(diagonal, 20) - lowerYX * lowerYX);
  const lowerZY = (load<f32>(diagonal, 24) - lowerZX * lowerYX) * yy;
  const lastPivot = load<f32>(diagonal, 40) - lowerZX * lowerZX - lowerZY * lowerZY;
  if (!(lastPivot > 0)) return false;
  const zz: f32 = 1 / sqrt(lastPivot);
  const yx = -lowerYX * xx * yy;
  const zy = -lowerZY * yy * zz;
  const zx = -(lowerZX * xx + lowerZY * yx) * zz;
  v128.store(diagonal, f32x4(xx, yx, zx, 0));
  v128.store(diagonal, f32x4(0, yy, zy, 0), 16);
  v128.store(diagonal, f32x4(0, 0, zz, 0), 32);
  for (let at = diagonal + step, end = node.panel + node.rowCount * step; at < end; at += step) {
    const x = v128.load(at);
    const y = v128.load(at, 16);
    const z = v128.load(at, 32);
    v128.store(at, flushTiny(mul(x, splat(xx))));
    v128.store(at, flushTiny(fma(x, splat(yx), mul(y, splat(yy)))), 16);
    v128.store(at, flushTiny(fma(x, splat(zx), fma(y, splat(zy), mul(z, splat(zz))))), 32);
  }
  return true;
}

/** The first half clears the trunk too, and the second its copy. */
export function clearHalf(parts: usize, half: i32): void {
  const part = partAt(parts, half);
  const trunk = partAt(parts, TRUNK);
  clearVectors(part.values, (part.valuesEnd - part.values) >> 4);
  clearVectors(half === 0 ? trunk.values : part.valuesEnd, (trunk.valuesEnd - trunk.values) >> 4);
}

/** Scales the part's diagonal by 1 + share. */
function stiffen(part: Part, share: f32): void {
  const end = part.unknowns + ((part.entriesEnd - part.entries) >> 1);
  for (let unknown = part.unknowns; unknown < end; unknown += 8) {
    const block = load<usize>(unknown, 4);
    for (let at = block; at <= block + 40; at += 20) store<f32>(at, load<f32>(at) * (1 + share));
  }
}

function factor(part: Part): bool {
  for (let at = part.nodes; at < part.nodesEnd; at += NODE) {
    const node = changetype<Supernode>(at);
    for (let j = 0; j < node.rowCount; j++) {
      if (j > 0) subtractProducts(node, j, BLOCK * min(j, node.width));
      if (j < node.width && !finishColumn(node, j)) return false;
    }
  }
  return true;
}

/** Factors in place, with the diagonal scaled by 1 + `stiffening`. */
export function factorHalf(parts: usize, stiffening: f32, half: i32): void {
  const part = partAt(parts, half);
  stiffen(part, stiffening);
  if (half === 0) stiffen(partAt(parts, TRUNK), stiffening);
  part.isDefinite = i32(factor(part));
}

// @inline
function addCopy(at: usize, end: usize, copy: usize): void {
  for (; at < end; at += 16, copy += 16) accumulate(at, v128.load(copy));
}

/** Follows both halves. Returns 0 if the matrix is not positive definite. */
export function factorTrunk(parts: usize): i32 {
  const trunk = partAt(parts, TRUNK);
  if (!partAt(parts, 0).isDefinite || !partAt(parts, 1).isDefinite) return 0;
  addCopy(trunk.values, trunk.valuesEnd, partAt(parts, 1).valuesEnd);
  return i32(factor(trunk));
}

function substituteForward(node: Supernode): void {
  const unknown = load<usize>(node.entries);
  for (let row = 0; row < node.rowCount; row++) {
    const entry = load<usize>(node.entries + 4 * row);
    let at = node.panel + row * BLOCK * node.width;
    let x = v128.load(entry);
    let y = splat(0);
    let z = y;
    const end = unknown + 16 * min(row, node.width);
    for (let known = unknown; known < end; known += 16, at += BLOCK) {
      const value = v128.load(known);
      x = fnma(v128.load(at), splatX(value), x);
      y = fnma(v128.load(at, 16), splatY(value), y);
      z = fnma(v128.load(at, 32), splatZ(value), z);
    }
    x = add(x, add(y, z));
    if (row < node.width) x = transform(v128.load(at), v128.load(at, 16), v128.load(at, 32), x);
    v128.store(entry, x);
  }
}

function substituteBackward(node: Supernode): void {
  const step = BLOCK * node.width;
  for (let j = node.width - 1; j >= 0; j--) {
    const unknown = node.entries + 4 * j;
    let at = node.panel + (node.rowCount - 1) * step + j * BLOCK;
    let x = splat(0);
    let y = x;
    let z = x;
    for (
      let entry = node.entries + 4 * (node.rowCount - 1);
      entry > unknown;
      entry -= 4, at -= step
    ) {
      const value = v128.load(load<usize>(entry));
      x = fma(v128.load(at), value, x);
      y = fma(v128.load(at, 16), value, y);
      z = fma(v128.load(at, 32), value, z);
    }
    const rest = sub(v128.load(load<usize>(unknown)), sumLanesOfThree(x, y, z));
    x = mul(v128.load(at), rest);
    y = mul(v128.load(at, 16), rest);
    z = mul(v128.load(at, 32), rest);
    v128.store(load<usize>(unknown), sumLanesOfThree(x, y, z));
  }
}

// A solve is forward in both halves, then the trunk, then backward in both halves. It works in place
// on the f64 points `values`, and leaves alone those that take no part.

function forward(part: Part): void {
  for (let at = part.nodes; at < part.nodesEnd; at += NODE)
    substituteForward(changetype<Supernode>(at));
}

function readValues(part: Part, values: usize): void {
  for (
    let entry = part.entries, at = part.unknowns;
    entry < part.entriesEnd;
    entry += 16, at += 8
  ) {
    const point = values + 24 * load<i32>(at);
    v128.store(entry, narrowPoint(v128.load(point), load<f64>(point, 16)));
  }
}

function backward(part: Part, values: usize): void {
  for (let at = part.nodesEnd; at > part.nodes; at -= NODE)
    substituteBackward(changetype<Supernode>(at - NODE));
  for (
    let entry = part.entries, at = part.unknowns;
    entry < part.entriesEnd;
    entry += 16, at += 8
  ) {
    const point = values + 24 * load<i32>(at);
    v128.store(point, f64x2.promote_low_f32x4(v128.load(entry)));
    store<f64>(point, load<f32>(entry, 8), 16);
  }
}

export function solveHalfForward(parts: usize, values: usize, half: i32): void {
  const part = partAt(parts, half);
  const trunk = partAt(parts, TRUNK);
  readValues(part, values);
  if (half === 0) readValues(trunk, values);
  else clearVectors(part.entriesEnd, (trunk.entriesEnd - trunk.entries) >> 4);
  forward(part);
}

export function solveTrunk(parts: usize, values: usize): void {
  const trunk = partAt(parts, TRUNK);
  const copy = partAt(parts, 1).entriesEnd;
  addCopy(trunk.entries, trunk.entriesEnd, copy);
  forward(trunk);
  backward(trunk, values);
  for (let at = trunk.entries; at < trunk.entriesEnd; at += 16)
    v128.store(copy + at - trunk.entries, v128.load(at));
}

export function solveHalfBackward(parts: usize, values: usize, half: i32): void {
  backward(partAt(parts, half), values);
}
