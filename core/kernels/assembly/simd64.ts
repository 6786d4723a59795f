// Shorthand for the vector instructions on two f64: the x and y of a point, or one number of two elements.

// @inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

// @inline
export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** a · b + c */
// @inline
export function fma(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, c) : add(mul(a, b), c);
}

/** c − a · b */
// @inline
export function fnma(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_nmadd(a, b, c) : sub(c, mul(a, b));
}

/** `mask` is the result of a comparison. */
// @inline
export function choose(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask);
}

/** Of two pairs of vectors, each given by its x, y and z. */
// @inline
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return fma(az, bz, fma(ay, by, mul(ax, bx)));
}

// @inline
export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

// @inline
export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

// @inline
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

// @inline
export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The numbers at these two addresses. */
// @inline
export function gather(one: usize, other: usize): v128 {
  return v128.load64_lane(other, v128.load64_zero(one), 1);
}

/** Stores the first lanes of `a` and `b` side by side at `one`, and their second lanes at `other`. */
// @inline
export function scatter(one: usize, other: usize, a: v128, b: v128): void {
  v128.store(one, firsts(a, b));
  v128.store(other, seconds(a, b));
}

/** Adds to the point at `at`. */
// @inline
export function push(at: usize, xy: v128, z: f64): void {
  v128.store(at, add(v128.load(at), xy));
  store<f64>(at, load<f64>(at, 16) + z, 16);
}
