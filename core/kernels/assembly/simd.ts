// Shorthand for the vector instructions. A point or a matrix column is an f32x4 of (x, y, z, 0).

// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

// @inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** a · b + c */
// @inline
export function fma(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, c) : add(mul(a, b), c);
}

/** c − a · b */
// @inline
export function fnma(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_nmadd(a, b, c) : sub(c, mul(a, b));
}

// @inline
export function splatX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

// @inline
export function splatY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

// @inline
export function splatZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

// @inline
export function sumLanes(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The point whose x, y and z are the sums of the lanes of a, b and c. */
// @inline
export function sumLanesOfThree(a: v128, b: v128, c: v128): v128 {
  const zero = splat(0);
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const c0 = add(v128.shuffle<f32>(c, zero, 0, 4, 1, 5), v128.shuffle<f32>(c, zero, 2, 6, 3, 7));
  return add(v128.shuffle<f32>(ab, c0, 0, 1, 4, 5), v128.shuffle<f32>(ab, c0, 2, 3, 6, 7));
}

// @inline
export function dot(a: v128, b: v128): f32 {
  return sumLanes(mul(a, b));
}

// @inline
export function cross(a: v128, b: v128): v128 {
  const turned = fnma(
    v128.shuffle<f32>(a, a, 1, 2, 0, 3),
    b,
    mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)),
  );
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

/** The matrix with these columns, times a point. */
// @inline
export function transform(columnX: v128, columnY: v128, columnZ: v128, point: v128): v128 {
  return fma(columnZ, splatZ(point), fma(columnY, splatY(point), mul(columnX, splatX(point))));
}

/** Reads three f32, and touches the four bytes after them. */
// @inline
export function loadPoint(at: usize): v128 {
  return v128.and(v128.load(at), i32x4(-1, -1, -1, 0));
}

// @inline
export function storePoint(at: usize, point: v128): void {
  v128.store64_lane(at, point, 0);
  v128.store32_lane(at, point, 2, 8);
}

// @inline
export function narrowPoint(xy: v128, z: f64): v128 {
  return f32x4.replace_lane(f32x4.demote_f64x2_zero(xy), 2, <f32>z);
}

/** a − b for two f64 points, rounded only after subtracting. */
// @inline
export function narrowDifference(a: usize, b: usize): v128 {
  return narrowPoint(f64x2.sub(v128.load(a), v128.load(b)), load<f64>(a, 16) - load<f64>(b, 16));
}

// @inline
export function accumulate(at: usize, value: v128): void {
  v128.store(at, add(v128.load(at), value));
}

/** Unlike memory.fill, this works on a thread that has not yet heard that the memory grew. */
export function clearVectors(at: usize, count: i32): void {
  for (const end = at + 16 * count; at < end; at += 16) v128.store(at, splat(0));
}

/** Stores the lanes that fit before `end`. */
// @inline
export function storeBefore(end: usize, at: usize, value: v128): void {
  if (at + 16 <= end) {
    v128.store(at, value);
    return;
  }
  v128.store32_lane(at, value, 0);
  if (at + 4 < end) v128.store32_lane(at, value, 1, 4);
  if (at + 8 < end) v128.store32_lane(at, value, 2, 8);
}
