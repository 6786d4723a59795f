// Rodrigues' formula, without a square root, a division or a special case at zero.
import { cross, fma, fnma, mul, splat } from './simd';

// @inline
function squaredAngle(feature: usize): f32 {
  const x = load<f32>(feature);
  const y = load<f32>(feature, 4);
  const z = load<f32>(feature, 8);
  return x * x + y * y + z * z;
}

/**
 * Writes four arrays, `step` bytes apart, with an f32 for each vertex's angle θ: cos θ, sin θ / θ,
 * (1 − cos θ) / θ² and (θ − sin θ) / θ³. Their series are summed for θ / 16, and the angle is then
 * doubled four times.
 */
export function rotationCoefficients(features: usize, count: i32, out: usize, step: usize): void {
  v128.store(out + step - 16, splat(0));
  for (let vertex = 0; vertex < count; vertex++) {
    store<f32>(out + 4 * vertex, squaredAngle(features + 36 * vertex));
  }
  const one = splat(1);
  for (const end = out + step; out < end; out += 16) {
    let x = mul(v128.load(out), splat(1.0 / 256));
    let versine = fnma(x, splat(1.0 / 87178291200), splat(1.0 / 479001600));
    versine = fnma(x, fnma(x, versine, splat(1.0 / 3628800)), splat(1.0 / 40320));
    versine = fnma(x, fnma(x, fnma(x, versine, splat(1.0 / 720)), splat(1.0 / 24)), splat(0.5));
    let excess = fnma(x, splat(1.0 / 6227020800), splat(1.0 / 39916800));
    excess = fnma(x, fnma(x, excess, splat(1.0 / 362880)), splat(1.0 / 5040));
    excess = fnma(x, fnma(x, excess, splat(1.0 / 120)), splat(1.0 / 6));
    let sinc = fnma(x, excess, one);
    for (let doubling = 0; doubling < 4; doubling++) {
      const cosine = fnma(x, versine, one);
      excess = mul(fma(cosine, excess, versine), splat(0.25));
      versine = mul(mul(sinc, sinc), splat(0.5));
      sinc = mul(sinc, cosine);
      x = mul(x, splat(4));
    }
    v128.store(out, fnma(x, versine, one));
    v128.store(out + step, sinc);
    v128.store(out + 2 * step, versine);
    v128.store(out + 3 * step, excess);
  }
}

/** The column of exp(log) that turns the unit vector `axis`; `along` is the log's part along it. */
// @inline
export function rotationColumn(log: v128, axis: v128, along: v128, at: usize, step: usize): v128 {
  const across = fma(
    cross(log, axis),
    v128.load32_splat(at + step),
    mul(axis, v128.load32_splat(at)),
  );
  return fma(mul(log, v128.load32_splat(at + 2 * step)), along, across);
}

/** The gradient with respect to the log, given the torque about the world's axes. */
// @inline
export function logGradient(log: v128, torque: v128, at: usize, step: usize): v128 {
  const turned = cross(log, torque);
  const first = fnma(turned, v128.load32_splat(at + 2 * step), torque);
  return fma(cross(log, turned), v128.load32_splat(at + 3 * step), first);
}
