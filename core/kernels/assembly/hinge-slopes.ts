// The angle of a hinge and its gradient. Each pass is a short loop over two hinges at a time: in one
// long loop, the processor would wait for each square root and division in turn.
import { arctangent } from './arctangent';
import { add, dot, first, firsts, fma, fnma, gather, mul, push, scatter } from './simd64';
import { second, seconds, splat, sub } from './simd64';

/**
 * The gradient of a hinge's angle at its two outer vertices, their places along its edge, and a
 * multiple of the angle's cosine and sine. The kernels read the fields in pairs.
 */
@unmanaged
export class Slopes {
  cX: f64;
  cY: f64;
  dX: f64;
  dY: f64;
  cZ: f64;
  dZ: f64;
  shareC: f64;
  shareD: f64;
  cosine: f64;
  sine: f64;
}

export const SLOPES: usize = offsetof<Slopes>();
export const OF_D: usize = offsetof<Slopes>('dX');
export const HEIGHTS: usize = offsetof<Slopes>('cZ');
export const SHARES: usize = offsetof<Slopes>('shareC');
export const ANGLE: usize = offsetof<Slopes>('cosine');

/** Writes the Slopes of `count` hinges in the shape `x`, `stride` bytes apart. */
export function measureHinges(
  vertices: usize,
  count: i32,
  x: usize,
  out: usize,
  stride: usize,
): void {
  const tiny = splat(1e-60);
  for (let left = count, at = vertices; left > 0; left -= 2, at += 32, out += 2 * stride) {
    // The last of an odd number is its own partner.
    const partner = left > 1 ? at + 16 : at;
    const partnerOut = left > 1 ? out + stride : out;
    let one = x + load<usize>(at);
    let other = x + load<usize>(partner);
    const ax = gather(one, other);
    const ay = gather(one + 8, other + 8);
    const az = gather(one + 16, other + 16);
    one = x + load<usize>(at, 4);
    other = x + load<usize>(partner, 4);
    const ex = sub(gather(one, other), ax);
    const ey = sub(gather(one + 8, other + 8), ay);
    const ez = sub(gather(one + 16, other + 16), az);
    const ee = add(dot(ex, ey, ez, ex, ey, ez), tiny);
    const length = f64x2.sqrt(ee);
    one = x + load<usize>(at, 8);
    other = x + load<usize>(partner, 8);
    const cx = sub(gather(one, other), ax);
    const cy = sub(gather(one + 8, other + 8), ay);
    const cz = sub(gather(one + 16, other + 16), az);
    // m = e × c and n = d × e: the two normals, parallel when the hinge is flat.
    const mx = fnma(ez, cy, mul(ey, cz));
    const my = fnma(ex, cz, mul(ez, cx));
    const mz = fnma(ey, cx, mul(ex, cy));
    const shareC = f64x2.div(dot(cx, cy, cz, ex, ey, ez), ee);
    one = x + load<usize>(at, 12);
    other = x + load<usize>(partner, 12);
    const dx = sub(gather(one, other), ax);
    const dy = sub(gather(one + 8, other + 8), ay);
    const dz = sub(gather(one + 16, other + 16), az);
    const nx = fnma(dz, ey, mul(dy, ez));
    const ny = fnma(dx, ez, mul(dz, ex));
    const nz = fnma(dy, ex, mul(dx, ey));
    const shareD = f64x2.div(dot(dx, dy, dz, ex, ey, ez), ee);
    scatter(out + SHARES, partnerOut + SHARES, shareC, shareD);
    const sine = mul(dot(mx, my, mz, dx, dy, dz), length);
    scatter(out + ANGLE, partnerOut + ANGLE, dot(mx, my, mz, nx, ny, nz), sine);
    const onC = f64x2.div(length, add(dot(mx, my, mz, mx, my, mz), tiny));
    const onD = f64x2.div(length, add(dot(nx, ny, nz, nx, ny, nz), tiny));
    scatter(out, partnerOut, mul(onC, mx), mul(onC, my));
    scatter(out + OF_D, partnerOut + OF_D, mul(onD, nx), mul(onD, ny));
    scatter(out + HEIGHTS, partnerOut + HEIGHTS, mul(onC, mz), mul(onD, nz));
  }
}

/**
 * Writes an f64 for each of `count` consecutive Slopes: its angle from a reference, in [−π, π]. The
 * references are a cosine and a sine, `stride` bytes apart.
 */
export function measureAngles(
  slopes: usize,
  count: i32,
  references: usize,
  stride: usize,
  out: usize,
): void {
  for (let left = count; left > 0; left -= 2, slopes += 2 * SLOPES, references += 2 * stride) {
    const one = v128.load(slopes, ANGLE);
    const other = v128.load(left > 1 ? slopes + SLOPES : slopes, ANGLE);
    const oneFrom = v128.load(references);
    const otherFrom = v128.load(left > 1 ? references + stride : references);
    const cosine = firsts(one, other);
    const sine = seconds(one, other);
    const fromCosine = firsts(oneFrom, otherFrom);
    const fromSine = seconds(oneFrom, otherFrom);
    const angles = arctangent(
      fnma(cosine, fromSine, mul(sine, fromCosine)),
      fma(sine, fromSine, mul(cosine, fromCosine)),
    );
    if (left > 1) v128.store(out, angles);
    else store<f64>(out, first(angles));
    out += 16;
  }
}

/** Adds `moment` times the gradient of the angle, for the hinge whose vertices are at `at`. */
// @inline
export function applyMoment(at: usize, slopes: usize, moment: f64, gradient: usize): void {
  const moments = splat(moment);
  const onC = mul(moments, v128.load(slopes));
  const onD = mul(moments, v128.load(slopes, OF_D));
  const heights = mul(moments, v128.load(slopes, HEIGHTS));
  const offB = fma(
    onC,
    v128.load64_splat(slopes, SHARES),
    mul(onD, v128.load64_splat(slopes, SHARES + 8)),
  );
  const shared = mul(heights, v128.load(slopes, SHARES));
  const offBZ = first(shared) + second(shared);
  const onAZ = offBZ - first(heights) - second(heights);
  push(gradient + load<usize>(at), sub(offB, add(onC, onD)), onAZ);
  const b = gradient + load<usize>(at, 4);
  v128.store(b, sub(v128.load(b), offB));
  store<f64>(b, load<f64>(b, 16) - offBZ, 16);
  push(gradient + load<usize>(at, 8), onC, first(heights));
  push(gradient + load<usize>(at, 12), onD, second(heights));
}
