// A membrane that is stiff in tension and soft in compression: tension field theory (Pipkin 1986).
// An isotropic matrix acts on the principal Green strains, and a fibre on the strain along each thread.
//
// An element is a triangle (a, b, c). With u along the warp and v along the weft,
// F_u = uB · (b − a) + uC · (c − a), and F_v likewise. The parameters are the viscosity over the
// time step, and then a Triangle for each element.
import { COMPRESSION_KNEE, TOE_STRAIN } from '../shell-constants';
import { add, fma, mul, splat } from './simd64';

/** The moduli include the triangle's area. */
@unmanaged
export class Triangle {
  uB: f64;
  uC: f64;
  vB: f64;
  vC: f64;
  soft: f64;
  matrix: f64;
  warp: f64;
  weft: f64;
  viscous: f64;
  /** The strain at which viscosity has no stress. `shear` is twice E_uv. */
  lastU: f64;
  lastV: f64;
  lastShear: f64;
}

export const HEADER: usize = 8;
export const PER_TOE: f64 = 1 / TOE_STRAIN;
const PER_KNEE_SQUARED: f64 = 1 / (COMPRESSION_KNEE * COMPRESSION_KNEE);

// Each of these takes two strains at once. Stiffness rises from 0 to 1 across the toe.

// @inline
export function inToe(strain: v128): v128 {
  return f64x2.pmin(f64x2.pmax(strain, f64x2.splat(0)), f64x2.splat(TOE_STRAIN));
}

// @inline
function pastToe(strain: v128): v128 {
  return f64x2.pmax(f64x2.sub(strain, f64x2.splat(TOE_STRAIN)), f64x2.splat(0));
}

// @inline
export function times(a: v128, scale: f64): v128 {
  return f64x2.mul(a, f64x2.splat(scale));
}

// @inline
export function tensileStress(strain: v128): v128 {
  const toe = inToe(strain);
  return f64x2.add(times(f64x2.mul(toe, toe), 0.5 * PER_TOE), pastToe(strain));
}

// @inline
export function tensileEnergy(strain: v128): v128 {
  const toe = inToe(strain);
  const past = pastToe(strain);
  return f64x2.add(
    times(f64x2.mul(toe, f64x2.mul(toe, toe)), PER_TOE / 6),
    times(f64x2.mul(past, f64x2.add(past, f64x2.splat(TOE_STRAIN))), 0.5),
  );
}

/** (compression / knee)², by which the soft modulus hardens so that no triangle collapses. */
// @inline
export function hardening(strain: v128): v128 {
  const compression = f64x2.pmin(strain, f64x2.splat(0));
  return times(f64x2.mul(compression, compression), PER_KNEE_SQUARED);
}

// @inline
export function principalStress(soft: v128, matrix: v128, strain: v128): v128 {
  const yielding = mul(strain, add(splat(1), hardening(strain)));
  return fma(soft, yielding, mul(matrix, tensileStress(strain)));
}

// @inline
export function principalEnergy(soft: v128, matrix: v128, strain: v128): v128 {
  const yielding = mul(mul(strain, strain), fma(hardening(strain), splat(0.25), splat(0.5)));
  return fma(soft, yielding, mul(matrix, tensileEnergy(strain)));
}
