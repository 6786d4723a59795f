import { add, choose, fma, mul, splat, sub } from './simd64';

const TAN_EIGHTH_OF_PI: f64 = Math.SQRT2 - 1;

// @inline
function line(constant: f64, slope: f64, x: v128): v128 {
  return fma(x, splat(slope), splat(constant));
}

/**
 * atan2 of two vectors at once, to within 2e-15, with one division and no branch. The angle of a
 * zero vector is 0. The polynomial is the Chebyshev interpolant for angles up to π / 8.
 */
// @inline
export function arctangent(y: v128, x: v128): v128 {
  const rise = f64x2.abs(y);
  const run = f64x2.abs(x);
  const less = f64x2.pmin(rise, run);
  const more = f64x2.pmax(f64x2.pmax(rise, run), splat(1e-300));
  const isDiagonal = f64x2.gt(less, mul(more, splat(TAN_EIGHTH_OF_PI)));
  const tangent = f64x2.div(
    sub(less, v128.and(more, isDiagonal)),
    add(more, v128.and(less, isDiagonal)),
  );
  const square = mul(tangent, tangent);
  const fourth = mul(square, square);
  let series = fma(
    fourth,
    splat(-0.02723288406057488),
    line(-0.0655090730756309, 0.05168834935919362, square),
  );
  series = fma(fourth, series, line(-0.09090255952690657, 0.07681045202742948, square));
  series = fma(fourth, series, line(-0.14285713930378566, 0.11111089649211055, square));
  series = fma(fourth, series, line(-0.3333333333333093, 0.19999999997724888, square));
  let angle = fma(
    mul(tangent, square),
    series,
    add(tangent, v128.and(splat(Math.PI / 4), isDiagonal)),
  );
  angle = choose(f64x2.gt(rise, run), sub(splat(Math.PI / 2), angle), angle);
  angle = choose(f64x2.lt(x, splat(0)), sub(splat(Math.PI), angle), angle);
  return v128.xor(angle, v128.xor(y, rise));
}
