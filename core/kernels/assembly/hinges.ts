// The hinge of Grinspun et al., "Discrete Shells" (2003):
// ½ · stiffness · (θ − θ₀)², for the signed dihedral angle θ. An element is an edge (a, b) and its
// two opposite vertices (c, d); its parameters are the stiffness, cos θ₀ and sin θ₀.
import { addOuterProduct } from './hessian-blocks';
import { cross, dot, fma, mul, narrowDifference, splat } from './simd';
import { addToPoint, Term } from './term';

/**
 * The angle of the unit vector (cosine, sine), in (−π, π]. The library's atan2 is several times
 * slower, and a table-free series converges fast once the angle has been halved three times.
 */
// @inline
export function angleOf(cosine: f64, sine: f64): f64 {
  let run = 1 + cosine;
  run += sqrt(run * run + sine * sine);
  run += sqrt(run * run + sine * sine);
  if (run < 1e-12) return Math.PI;
  const tangent = sine / run;
  const square = tangent * tangent;
  if (square > 0.01) return Math.atan2(sine, cosine);
  const tail = 1.0 / 9 - square * (1.0 / 11 - square * (1.0 / 13));
  return (
    8 * tangent * (1 - square * (1.0 / 3 - square * (0.2 - square * (1.0 / 7 - square * tail))))
  );
}

export function hingeEnergy(term: Term, x: usize, gradient: usize): f64 {
  let sum: f64 = 0;
  let parameters = term.parameters;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, parameters += 24) {
    const a = load<usize>(at);
    const b = load<usize>(at, 4);
    const c = load<usize>(at, 8);
    const d = load<usize>(at, 12);
    const ax = load<f64>(x + a);
    const ay = load<f64>(x + a, 8);
    const az = load<f64>(x + a, 16);
    const ex = load<f64>(x + b) - ax;
    const ey = load<f64>(x + b, 8) - ay;
    const ez = load<f64>(x + b, 16) - az;
    const cx = load<f64>(x + c) - ax;
    const cy = load<f64>(x + c, 8) - ay;
    const cz = load<f64>(x + c, 16) - az;
    const dx = load<f64>(x + d) - ax;
    const dy = load<f64>(x + d, 8) - ay;
    const dz = load<f64>(x + d, 16) - az;
    // m = e × c and n = d × e: the two normals, parallel when the hinge is flat.
    const mx = ey * cz - ez * cy;
    const my = ez * cx - ex * cz;
    const mz = ex * cy - ey * cx;
    const nx = dy * ez - dz * ey;
    const ny = dz * ex - dx * ez;
    const nz = dx * ey - dy * ex;
    const mm = mx * mx + my * my + mz * mz;
    const nn = nx * nx + ny * ny + nz * nz;
    if (mm * nn < 1e-100) continue;
    const length = sqrt(ex * ex + ey * ey + ez * ez);
    const inverse = 1 / sqrt(mm * nn);
    const cosine = (mx * nx + my * ny + mz * nz) * inverse;
    const sine = (mx * dx + my * dy + mz * dz) * length * inverse;
    const restCosine = load<f64>(parameters, 8);
    const restSine = load<f64>(parameters, 16);
    const bend = angleOf(
      cosine * restCosine + sine * restSine,
      sine * restCosine - cosine * restSine,
    );
    const moment = load<f64>(parameters) * bend;
    sum += moment * bend;

    const common = moment * length * inverse * inverse;
    const onC = common * nn;
    const onD = common * mm;
    const perLengthSquared = 1 / (length * length);
    const shareC = (cx * ex + cy * ey + cz * ez) * perLengthSquared * onC;
    const shareD = (dx * ex + dy * ey + dz * ez) * perLengthSquared * onD;
    const bx = -shareC * mx - shareD * nx;
    const by = -shareC * my - shareD * ny;
    const bz = -shareC * mz - shareD * nz;
    addToPoint(gradient + c, onC * mx, onC * my, onC * mz);
    addToPoint(gradient + d, onD * nx, onD * ny, onD * nz);
    addToPoint(gradient + b, bx, by, bz);
    addToPoint(
      gradient + a,
      -bx - onC * mx - onD * nx,
      -by - onC * my - onD * ny,
      -bz - onC * mz - onD * nz,
    );
  }
  return sum / 2;
}

export function hingeHessian(term: Term, blocks: usize, x: usize, scratch: usize): void {
  let parameters = term.parameters;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, parameters += 24) {
    addHingeBlocks(at, <f32>load<f64>(parameters), blocks, x, scratch);
    blocks += 64;
  }
}

/** The Gauss–Newton part, stiffness · ∇θ ∇θᵀ, for the vertices at `at`. `scratch` holds four points. */
// @inline
export function addHingeBlocks(
  at: usize,
  stiffness: f32,
  blocks: usize,
  x: usize,
  scratch: usize,
): void {
  const a = x + load<usize>(at);
  const edge = narrowDifference(x + load<usize>(at, 4), a);
  const toC = narrowDifference(x + load<usize>(at, 8), a);
  const toD = narrowDifference(x + load<usize>(at, 12), a);
  const lengthSquared = dot(edge, edge) + 1e-30;
  const scale = sqrt<f32>(lengthSquared * stiffness);
  const normalC = cross(edge, toC);
  const normalD = cross(toD, edge);
  const onC = mul(normalC, splat(scale / (dot(normalC, normalC) + 1e-30)));
  const onD = mul(normalD, splat(scale / (dot(normalD, normalD) + 1e-30)));
  const shareC = dot(toC, edge) / lengthSquared;
  const shareD = dot(toD, edge) / lengthSquared;
  v128.store(scratch, fma(onC, splat(shareC - 1), mul(onD, splat(shareD - 1))));
  v128.store(scratch, fma(onC, splat(-shareC), mul(onD, splat(-shareD))), 16);
  v128.store(scratch, onC, 32);
  v128.store(scratch, onD, 48);
  for (let row = scratch; row < scratch + 64; row += 16) {
    for (let column = scratch; column < scratch + 64; column += 16, blocks += 4) {
      const block = load<usize>(blocks);
      if (block !== 0) addOuterProduct(block, v128.load(row), v128.load(column), 0);
    }
  }
}
