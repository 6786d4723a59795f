// Arithmetic on f64 vectors of `count` numbers.

export function dot64(a: usize, b: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  const end = a + 8 * count;
  for (; a + 32 <= end; a += 32, b += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a), v128.load(b)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; a < end; a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

/** out = a + scale · b */
export function addScaled64(a: usize, scale: f64, b: usize, out: usize, count: i32): void {
  const scales = f64x2.splat(scale);
  const end = a + 8 * count;
  for (; a + 16 <= end; a += 16, b += 16, out += 16) {
    v128.store(out, f64x2.add(v128.load(a), f64x2.mul(scales, v128.load(b))));
  }
  if (a < end) store<f64>(out, load<f64>(a) + scale * load<f64>(b));
}
