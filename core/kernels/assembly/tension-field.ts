// A membrane that is stiff in tension and soft in compression: tension field theory (Pipkin 1986).
// An isotropic matrix acts on the principal Green strains, and a fibre on the strain along each thread.
//
// An element is a triangle (a, b, c). With u along the warp and v along the weft,
// F_u = uB · (b − a) + uC · (c − a), and F_v likewise. The parameters are the viscosity over the
// time step, and then a Triangle for each element.
import { addColumns, addOuterProduct } from './hessian-blocks';
import { dotPlanar, push, tangent, tensilePart, weigh } from './membrane';
import { dot, fma, mul, splat, splatX, splatY, splatZ } from './simd';
import { Term } from './term';
import { COMPRESSION_KNEE, TOE_STRAIN } from '../shell-constants';

/** The moduli include the triangle's area. */
@unmanaged
class Triangle {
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

const HEADER: usize = 8;
const PER_TOE: f64 = 1 / TOE_STRAIN;
const PER_KNEE_SQUARED: f64 = 1 / (COMPRESSION_KNEE * COMPRESSION_KNEE);

// Each of these takes two strains at once. Stiffness rises from 0 to 1 across the toe.

// @inline
function inToe(strain: v128): v128 {
  return f64x2.pmin(f64x2.pmax(strain, f64x2.splat(0)), f64x2.splat(TOE_STRAIN));
}

// @inline
function pastToe(strain: v128): v128 {
  return f64x2.pmax(f64x2.sub(strain, f64x2.splat(TOE_STRAIN)), f64x2.splat(0));
}

// @inline
function times(a: v128, scale: f64): v128 {
  return f64x2.mul(a, f64x2.splat(scale));
}

// @inline
function tensileStress(strain: v128): v128 {
  const toe = inToe(strain);
  return f64x2.add(times(f64x2.mul(toe, toe), 0.5 * PER_TOE), pastToe(strain));
}

// @inline
function tensileEnergy(strain: v128): v128 {
  const toe = inToe(strain);
  const past = pastToe(strain);
  return f64x2.add(
    times(f64x2.mul(toe, f64x2.mul(toe, toe)), PER_TOE / 6),
    times(f64x2.mul(past, f64x2.add(past, f64x2.splat(TOE_STRAIN))), 0.5),
  );
}

/** (compression / knee)², by which the soft modulus hardens so that no triangle collapses. */
// @inline
function hardening(strain: v128): v128 {
  const compression = f64x2.pmin(strain, f64x2.splat(0));
  return times(f64x2.mul(compression, compression), PER_KNEE_SQUARED);
}

// @inline
function principalStress(triangle: Triangle, principal: v128): v128 {
  const soft = f64x2.mul(principal, f64x2.add(f64x2.splat(1), hardening(principal)));
  return weigh(soft, triangle.soft, tensileStress(principal), triangle.matrix);
}

// @inline
function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

// @inline
function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function tensionFieldEnergy(term: Term, x: usize, gradient: usize): f64 {
  const viscosity = load<f64>(term.parameters);
  let sums = f64x2.splat(0);
  let viscousSum: f64 = 0;
  let parameters = term.parameters + HEADER;
  for (let at = term.vertices, end = at + 12 * term.count; at < end; at += 12) {
    const triangle = changetype<Triangle>(parameters);
    parameters += offsetof<Triangle>();
    const a = load<usize>(at);
    const b = load<usize>(at, 4);
    const c = load<usize>(at, 8);
    const ab = f64x2.sub(v128.load(x + b), v128.load(x + a));
    const ac = f64x2.sub(v128.load(x + c), v128.load(x + a));
    const abZ = load<f64>(x + b, 16) - load<f64>(x + a, 16);
    const acZ = load<f64>(x + c, 16) - load<f64>(x + a, 16);
    const u = weigh(ab, triangle.uB, ac, triangle.uC);
    const v = weigh(ab, triangle.vB, ac, triangle.vC);
    const uZ = triangle.uB * abZ + triangle.uC * acZ;
    const vZ = triangle.vB * abZ + triangle.vC * acZ;

    const strainU = (dotPlanar(u, u) + uZ * uZ - 1) * 0.5;
    const strainV = (dotPlanar(v, v) + vZ * vZ - 1) * 0.5;
    const shear = dotPlanar(u, v) + uZ * vZ;
    const mean = 0.5 * (strainU + strainV);
    const radius = sqrt((strainU - mean) * (strainU - mean) + 0.25 * shear * shear + 1e-24);
    const principal = f64x2(mean + radius, mean - radius);
    const threads = f64x2(strainU, strainV);
    const fibres = f64x2(triangle.warp, triangle.weft);
    const softEnergy = f64x2.mul(
      f64x2.mul(principal, principal),
      f64x2.add(f64x2.splat(0.5), times(hardening(principal), 0.25)),
    );
    sums = f64x2.add(
      f64x2.add(sums, f64x2.mul(fibres, tensileEnergy(threads))),
      weigh(softEnergy, triangle.soft, tensileEnergy(principal), triangle.matrix),
    );

    const drag = viscosity * triangle.viscous;
    const rateU = strainU - triangle.lastU;
    const rateV = strainV - triangle.lastV;
    const rateShear = shear - triangle.lastShear;
    viscousSum += drag * (rateU * rateU + rateV * rateV + 0.5 * rateShear * rateShear);

    const stresses = principalStress(triangle, principal);
    const pressure = 0.5 * (first(stresses) + second(stresses));
    const secant = (0.5 * (first(stresses) - second(stresses))) / radius;
    const pulls = f64x2.mul(fibres, tensileStress(threads));
    const stressU = pressure + secant * (strainU - mean) + first(pulls) + drag * rateU;
    const stressV = pressure + secant * (strainV - mean) + second(pulls) + drag * rateV;
    const stressUV = 0.5 * (secant * shear + drag * rateShear);

    const bByU = triangle.uB * stressU + triangle.vB * stressUV;
    const bByV = triangle.uB * stressUV + triangle.vB * stressV;
    const cByU = triangle.uC * stressU + triangle.vC * stressUV;
    const cByV = triangle.uC * stressUV + triangle.vC * stressV;
    const onB = weigh(u, bByU, v, bByV);
    const onC = weigh(u, cByU, v, cByV);
    const onBZ = uZ * bByU + vZ * bByV;
    const onCZ = uZ * cByU + vZ * cByV;
    push(gradient + a, f64x2.neg(f64x2.add(onB, onC)), -onBZ - onCZ);
    push(gradient + b, onB, onBZ);
    push(gradient + c, onC, onCZ);
  }
  return first(sums) + second(sums) + 0.5 * viscousSum;
}

/** Adds `weight` times the strain of the shape `x` to `kept` times the strain that viscosity remembers. */
export function rememberStrains(term: Term, x: usize, kept: f64, weight: f64): void {
  let parameters = term.parameters + HEADER;
  for (let at = term.vertices, end = at + 12 * term.count; at < end; at += 12) {
    const triangle = changetype<Triangle>(parameters);
    parameters += offsetof<Triangle>();
    const u = tangent(x, at, <f32>triangle.uB, <f32>triangle.uC);
    const v = tangent(x, at, <f32>triangle.vB, <f32>triangle.vC);
    triangle.lastU = kept * triangle.lastU + weight * 0.5 * (dot(u, u) - 1);
    triangle.lastV = kept * triangle.lastV + weight * 0.5 * (dot(v, v) - 1);
    triangle.lastShear = kept * triangle.lastShear + weight * dot(u, v);
  }
}

/** A slack thread may be taut after the next iteration, which would overshoot if it were taken to be soft. */
// @inline
function ahead(strain: v128): v128 {
  return f64x2.add(strain, f64x2.splat(0.1 * TOE_STRAIN));
}

export function tensionFieldHessian(
  term: Term,
  blocks: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
): void {
  const viscosity = load<f64>(term.parameters);
  let parameters = term.parameters + HEADER;
  for (let at = term.vertices, end = at + 12 * term.count; at < end; at += 12) {
    const triangle = changetype<Triangle>(parameters);
    parameters += offsetof<Triangle>();
    const uB = <f32>triangle.uB;
    const uC = <f32>triangle.uC;
    const vB = <f32>triangle.vB;
    const vC = <f32>triangle.vC;

    const fromU = tangent(stressFrom, at, uB, uC);
    const fromV = tangent(stressFrom, at, vB, vC);
    const atU = tangent(stressAt, at, uB, uC);
    const atV = tangent(stressAt, at, vB, vC);
    const strainU: f64 = dot(fromU, atU) - (dot(fromU, fromU) + 1) / 2;
    const strainV: f64 = dot(fromV, atV) - (dot(fromV, fromV) + 1) / 2;
    const shear: f64 = dot(fromU, atV) + dot(fromV, atU) - dot(fromU, fromV);
    const mean = 0.5 * (strainU + strainV);
    const offset = strainU - mean + 1e-9;
    const radius = sqrt(offset * offset + 0.25 * shear * shear);
    const cosine = offset / radius;
    const sine = (0.5 * shear) / radius;
    const principal = f64x2(mean + radius, mean - radius);
    const threads = f64x2(strainU, strainV);
    const fibres = f64x2(triangle.warp, triangle.weft);
    const stresses = principalStress(triangle, principal);
    const pressure = 0.5 * (first(stresses) + second(stresses));
    const deviator = 0.5 * (first(stresses) - second(stresses));
    const pulls = f64x2.mul(fibres, tensileStress(threads));
    const stress = tensilePart(
      <f32>(pressure + deviator * cosine + first(pulls)),
      <f32>(pressure - deviator * cosine + second(pulls)),
      <f32>(deviator * sine),
    );

    // The tangent moduli on (E_uu, E_vv, shear): those of each principal strain, and of their turning.
    const drag = viscosity * triangle.viscous;
    const slopes = f64x2.add(
      f64x2.splat(triangle.soft + drag),
      weigh(
        hardening(principal),
        3 * triangle.soft,
        inToe(ahead(principal)),
        PER_TOE * triangle.matrix,
      ),
    );
    const fibreSlopes = times(f64x2.mul(fibres, inToe(ahead(threads))), PER_TOE);
    const major = f32x4(<f32>(1 + cosine), <f32>(1 - cosine), <f32>sine, 0);
    const minor = f32x4(<f32>(1 - cosine), <f32>(1 + cosine), <f32>-sine, 0);
    const turning = f32x4(<f32>-sine, <f32>sine, <f32>cosine, 0);
    const ofMajor = mul(major, splat(<f32>(0.25 * first(slopes))));
    const ofMinor = mul(minor, splat(<f32>(0.25 * second(slopes))));
    const ofTurning = mul(turning, splat(<f32>(0.5 * (deviator / radius + drag))));
    const byStrainU = fma(
      ofMajor,
      splatX(major),
      fma(
        ofMinor,
        splatX(minor),
        fma(ofTurning, splatX(turning), f32x4(<f32>first(fibreSlopes), 0, 0, 0)),
      ),
    );
    const byStrainV = fma(
      ofMajor,
      splatY(major),
      fma(
        ofMinor,
        splatY(minor),
        fma(ofTurning, splatY(turning), f32x4(0, <f32>second(fibreSlopes), 0, 0)),
      ),
    );
    const byShear = fma(
      ofMajor,
      splatZ(major),
      fma(ofMinor, splatZ(minor), mul(ofTurning, splatZ(turning))),
    );

    const u = tangent(x, at, uB, uC);
    const v = tangent(x, at, vB, vC);
    for (let row = 0; row < 3; row++) {
      const rowU: f32 = row === 0 ? -uB - uC : row === 1 ? uB : uC;
      const rowV: f32 = row === 0 ? -vB - vC : row === 1 ? vB : vC;
      const alongU = fma(byStrainU, splat(rowU), mul(byShear, splat(rowV)));
      const alongV = fma(byStrainV, splat(rowV), mul(byShear, splat(rowU)));
      const onStrainU = fma(u, splatX(alongU), mul(v, splatX(alongV)));
      const onStrainV = fma(u, splatY(alongU), mul(v, splatY(alongV)));
      const onShear = fma(u, splatZ(alongU), mul(v, splatZ(alongV)));
      for (let column = 0; column < 3; column++, blocks += 4) {
        const block = load<usize>(blocks);
        if (block === 0) continue;
        const columnU: f32 = column === 0 ? -uB - uC : column === 1 ? uB : uC;
        const columnV: f32 = column === 0 ? -vB - vC : column === 1 ? vB : vC;
        const withU = fma(onStrainU, splat(columnU), mul(onShear, splat(columnV)));
        const withV = fma(onStrainV, splat(columnV), mul(onShear, splat(columnU)));
        const weights = f32x4(rowU * columnU, rowV * columnV, rowU * columnV + rowV * columnU, 0);
        addOuterProduct(block, withU, u, dot(stress, weights));
        addColumns(block, mul(withV, splatX(v)), mul(withV, splatY(v)), mul(withV, splatZ(v)));
      }
    }
  }
}
