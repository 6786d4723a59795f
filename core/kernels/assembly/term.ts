/**
 * One term of L_phys: `count` elements of the same kind. Positions and gradients are f64 x, y, z.
 * Each kind says how many vertices and parameters an element has. Its energy function sums the
 * elements from `from` up to `to`, and adds to the gradient.
 */
@unmanaged
export class Term {
  kind: i32;
  count: i32;
  /** i32 byte offsets of each element's vertices within the positions. */
  vertices: usize;
  /** f64 parameters of each element. */
  parameters: usize;
  /** The elements before this one are the first half's work, and the rest the second's. */
  split: i32;
}

// @inline
export function addToPoint(at: usize, x: f64, y: f64, z: f64): void {
  store<f64>(at, load<f64>(at) + x);
  store<f64>(at, load<f64>(at, 8) + y, 8);
  store<f64>(at, load<f64>(at, 16) + z, 16);
}
