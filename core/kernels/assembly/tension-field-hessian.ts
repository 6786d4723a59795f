// The Hessian of the membrane of tension-field-law.ts, and the strains that its viscosity remembers.
import { TOE_STRAIN } from '../shell-constants';
import { tangent, tensilePart, weigh } from './membrane';
import { dot, fma, mul, splat, splatX, splatY, splatZ } from './simd';
import { first, second } from './simd64';
import { hardening, HEADER, inToe, PER_TOE, principalStress } from './tension-field-law';
import { tensileStress, times, Triangle } from './tension-field-law';
import { Term } from './term';
import { addTriangleBlocks, hasNoBlocks } from './triangle-blocks';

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

/**
 * The positive part of a strain, with its corner rounded. A crumpled cloth has many triangles that are
 * only just slack, and one that turns taut unforeseen cuts the whole step short.
 */
// @inline
function rounded(strain: v128): v128 {
  const width = 0.3 * TOE_STRAIN;
  const size = f64x2.sqrt(f64x2.add(f64x2.mul(strain, strain), f64x2.splat(width * width)));
  return times(f64x2.add(strain, size), 0.5);
}

export function tensionFieldHessian(
  term: Term,
  blocks: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
  scratch: usize,
): void {
  const viscosity = load<f64>(term.parameters);
  let parameters = term.parameters + HEADER;
  for (let at = term.vertices, end = at + 12 * term.count; at < end; at += 12, blocks += 36) {
    const triangle = changetype<Triangle>(parameters);
    parameters += offsetof<Triangle>();
    if (hasNoBlocks(blocks)) continue;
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
    const stresses = principalStress(
      f64x2.splat(triangle.soft),
      f64x2.splat(triangle.matrix),
      principal,
    );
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
        inToe(rounded(ahead(principal))),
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
    const weights = f32x4(uB, uC, vB, vC);
    addTriangleBlocks(blocks, weights, u, v, byStrainU, byStrainV, byShear, stress, scratch);
  }
}
