// St Venant–Kirchhoff stretch: μ · tr(E²) + ½ · λ · tr(E)², with the area folded into μ and λ.
// An element is a triangle (a, b, c). With its rest shape laid flat so that a→b runs along u,
// F = [ F_u  F_v ], F_u = uB · (b − a), F_v = vB · (b − a) + vC · (c − a).
// Its parameters are uB, vB, vC, μ, λ.
import { dot, fma, mul, narrowDifference, splat } from './simd';
import { push } from './simd64';
import { Term } from './term';
import { addTriangleBlocks, hasNoBlocks } from './triangle-blocks';

// @inline
export function weigh(a: v128, scaleA: f64, b: v128, scaleB: f64): v128 {
  return f64x2.add(f64x2.mul(a, f64x2.splat(scaleA)), f64x2.mul(b, f64x2.splat(scaleB)));
}

// @inline
export function dotPlanar(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, b);
  return f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1);
}

export function membraneEnergy(term: Term, from: i32, to: i32, x: usize, gradient: usize): f64 {
  let sum: f64 = 0;
  let parameters = term.parameters + 40 * from;
  for (
    let at = term.vertices + 12 * from, end = term.vertices + 12 * to;
    at < end;
    at += 12, parameters += 40
  ) {
    const a = load<usize>(at);
    const b = load<usize>(at, 4);
    const c = load<usize>(at, 8);
    const uB = load<f64>(parameters);
    const vB = load<f64>(parameters, 8);
    const vC = load<f64>(parameters, 16);
    const mu = load<f64>(parameters, 24);
    const lambda = load<f64>(parameters, 32);

    const ab = f64x2.sub(v128.load(x + b), v128.load(x + a));
    const abZ = load<f64>(x + b, 16) - load<f64>(x + a, 16);
    const u = f64x2.mul(ab, f64x2.splat(uB));
    const uZ = uB * abZ;
    const v = weigh(ab, vB, f64x2.sub(v128.load(x + c), v128.load(x + a)), vC);
    const vZ = vB * abZ + vC * (load<f64>(x + c, 16) - load<f64>(x + a, 16));

    const strainU = (dotPlanar(u, u) + uZ * uZ - 1) * 0.5;
    const strainV = (dotPlanar(v, v) + vZ * vZ - 1) * 0.5;
    const shear = dotPlanar(u, v) + uZ * vZ;
    const pressure = lambda * (strainU + strainV);
    const stressU = 2 * mu * strainU + pressure;
    const stressV = 2 * mu * strainV + pressure;
    const stressUV = mu * shear;
    sum += stressU * strainU + stressV * strainV + stressUV * shear;

    const bByU = uB * stressU + vB * stressUV;
    const bByV = uB * stressUV + vB * stressV;
    const onB = weigh(u, bByU, v, bByV);
    const onBZ = uZ * bByU + vZ * bByV;
    const onC = weigh(u, vC * stressUV, v, vC * stressV);
    const onCZ = vC * (uZ * stressUV + vZ * stressV);
    push(gradient + a, f64x2.neg(f64x2.add(onB, onC)), -onBZ - onCZ);
    push(gradient + b, onB, onBZ);
    push(gradient + c, onC, onCZ);
  }
  return sum / 2;
}

/** The positive part of the symmetric 2 × 2 matrix, as (uu, vv, uv, 0). */
// @inline
export function tensilePart(uu: f32, vv: f32, uv: f32): v128 {
  const mean = (uu + vv) / 2;
  const radius = sqrt<f32>((uu - mean) * (uu - mean) + uv * uv);
  if (mean >= radius) return f32x4(uu, vv, uv, 0);
  if (mean <= -radius) return splat(0);
  const least = mean - radius;
  return mul(f32x4(uu - least, vv - least, uv, 0), splat((mean + radius) / (2 * radius)));
}

/** F_u or F_v, for the weights of the edges a→b and a→c. */
// @inline
export function tangent(x: usize, vertices: usize, ofB: f32, ofC: f32): v128 {
  const a = x + load<usize>(vertices);
  const ab = narrowDifference(x + load<usize>(vertices, 4), a);
  return fma(narrowDifference(x + load<usize>(vertices, 8), a), splat(ofC), mul(ab, splat(ofB)));
}

export function membraneHessian(
  term: Term,
  blocks: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
  scratch: usize,
): void {
  let parameters = term.parameters;
  for (
    let at = term.vertices, end = at + 12 * term.count;
    at < end;
    at += 12, parameters += 40, blocks += 36
  ) {
    if (hasNoBlocks(blocks)) continue;
    const uB = <f32>load<f64>(parameters);
    const vB = <f32>load<f64>(parameters, 8);
    const vC = <f32>load<f64>(parameters, 16);
    const mu = <f32>load<f64>(parameters, 24);
    const lambda = <f32>load<f64>(parameters, 32);

    const fromU = tangent(stressFrom, at, uB, 0);
    const fromV = tangent(stressFrom, at, vB, vC);
    const atU = tangent(stressAt, at, uB, 0);
    const atV = tangent(stressAt, at, vB, vC);
    const strainU = dot(fromU, atU) - (dot(fromU, fromU) + 1) / 2;
    const strainV = dot(fromV, atV) - (dot(fromV, fromV) + 1) / 2;
    const shear = dot(fromU, atV) + dot(fromV, atU) - dot(fromU, fromV);
    const pressure = lambda * (strainU + strainV);
    const stress = tensilePart(
      2 * mu * strainU + pressure,
      2 * mu * strainV + pressure,
      mu * shear,
    );

    addTriangleBlocks(
      blocks,
      f32x4(uB, 0, vB, vC),
      tangent(x, at, uB, 0),
      tangent(x, at, vB, vC),
      f32x4(lambda + 2 * mu, lambda, 0, 0),
      f32x4(lambda, lambda + 2 * mu, 0, 0),
      f32x4(0, 0, mu, 0),
      stress,
      scratch,
    );
  }
}
