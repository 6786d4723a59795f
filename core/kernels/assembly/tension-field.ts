// The energy of the membrane of tension-field-law.ts, in three short passes over a batch of triangles.
import { BATCH } from '../term-codes';
import { add, first, firsts, fma, gather, mul, push, scatter, second, seconds } from './simd64';
import { splat, sub } from './simd64';
import { HEADER, principalEnergy, principalStress, tensileEnergy } from './tension-field-law';
import { tensileStress, times, Triangle } from './tension-field-law';
import { Term } from './term';

const TRIANGLE: usize = offsetof<Triangle>();
const V_WEIGHTS: usize = offsetof<Triangle>('vB');

// A triangle's scratch is five pairs: the x and y of F_u, those of F_v, the z of both, the strains
// along u and v, and the shear. The stresses then take the strains' places.
const F_V: usize = 16;
const HEIGHTS: usize = 32;
const THREADS: usize = 48;
const SHEAR: usize = 64;
const STATE: usize = 80;

function measureStrains(at: usize, triangle: usize, count: i32, x: usize, state: usize): void {
  for (const end = at + 12 * count; at < end; at += 12, triangle += TRIANGLE, state += STATE) {
    const a = x + load<usize>(at);
    const b = x + load<usize>(at, 4);
    const c = x + load<usize>(at, 8);
    const ab = sub(v128.load(b), v128.load(a));
    const ac = sub(v128.load(c), v128.load(a));
    const u = fma(ab, v128.load64_splat(triangle), mul(ac, v128.load64_splat(triangle, 8)));
    const v = fma(ab, v128.load64_splat(triangle, 16), mul(ac, v128.load64_splat(triangle, 24)));
    const rises = sub(gather(b + 16, c + 16), v128.load64_splat(a, 16));
    const heights = sumEach(
      mul(rises, v128.load(triangle)),
      mul(rises, v128.load(triangle, V_WEIGHTS)),
    );
    const squares = fma(heights, heights, sumEach(mul(u, u), mul(v, v)));
    const products = mul(u, v);
    v128.store(state, u);
    v128.store(state, v, F_V);
    v128.store(state, heights, HEIGHTS);
    v128.store(state, fma(squares, splat(0.5), splat(-0.5)), THREADS);
    store<f64>(state, first(products) + second(products) + first(heights) * second(heights), SHEAR);
  }
}

/** The sum of the lanes of `a`, and that of the lanes of `b`. */
// @inline
function sumEach(a: v128, b: v128): v128 {
  return add(firsts(a, b), seconds(a, b));
}

/** Takes two triangles at a time, and returns their energy. */
function findStresses(triangle: usize, count: i32, viscosity: f64, state: usize): f64 {
  let sums = splat(0);
  for (let left = count; left > 0; left -= 2, triangle += 2 * TRIANGLE, state += 2 * STATE) {
    // The last of an odd number is its own partner.
    const partner = left > 1 ? triangle + TRIANGLE : triangle;
    const partnerState = left > 1 ? state + STATE : state;
    const strainU = gather(state + THREADS, partnerState + THREADS);
    const strainV = gather(state + THREADS + 8, partnerState + THREADS + 8);
    const shear = gather(state + SHEAR, partnerState + SHEAR);
    const mean = times(add(strainU, strainV), 0.5);
    const offset = sub(strainU, mean);
    const halfShear = times(shear, 0.5);
    const radius = f64x2.sqrt(fma(offset, offset, fma(halfShear, halfShear, splat(1e-24))));
    const perDiameter = f64x2.div(splat(0.5), radius);

    const drag = times(field(triangle, partner, offsetof<Triangle>('viscous')), viscosity);
    const rateU = sub(strainU, field(triangle, partner, offsetof<Triangle>('lastU')));
    const rateV = sub(strainV, field(triangle, partner, offsetof<Triangle>('lastV')));
    const rateShear = sub(shear, field(triangle, partner, offsetof<Triangle>('lastShear')));
    const halfRate = times(rateShear, 0.5);
    const rates = fma(rateU, rateU, fma(rateV, rateV, mul(halfRate, rateShear)));
    let energy = mul(times(drag, 0.5), rates);

    const warp = field(triangle, partner, offsetof<Triangle>('warp'));
    const alongU = fma(warp, tensileStress(strainU), mul(drag, rateU));
    energy = fma(warp, tensileEnergy(strainU), energy);
    const weft = field(triangle, partner, offsetof<Triangle>('weft'));
    const alongV = fma(weft, tensileStress(strainV), mul(drag, rateV));
    energy = fma(weft, tensileEnergy(strainV), energy);

    const soft = field(triangle, partner, offsetof<Triangle>('soft'));
    const matrix = field(triangle, partner, offsetof<Triangle>('matrix'));
    const major = principalStress(soft, matrix, add(mean, radius));
    energy = add(energy, principalEnergy(soft, matrix, add(mean, radius)));
    const minor = principalStress(soft, matrix, sub(mean, radius));
    energy = add(energy, principalEnergy(soft, matrix, sub(mean, radius)));
    sums = add(sums, left > 1 ? energy : firsts(energy, splat(0)));

    const pressure = times(add(major, minor), 0.5);
    const secant = mul(sub(major, minor), perDiameter);
    const deviator = mul(secant, offset);
    const stressU = add(add(pressure, alongU), deviator);
    const stressV = sub(add(pressure, alongV), deviator);
    const stressUV = fma(secant, halfShear, mul(drag, halfRate));
    scatter(state + THREADS, partnerState + THREADS, stressU, stressV);
    scatter(state + SHEAR, partnerState + SHEAR, stressUV, stressUV);
  }
  return first(sums) + second(sums);
}

// @inline
function field(triangle: usize, partner: usize, offset: usize): v128 {
  return gather(triangle + offset, partner + offset);
}

function applyStresses(
  at: usize,
  triangle: usize,
  count: i32,
  state: usize,
  gradient: usize,
): void {
  for (const end = at + 12 * count; at < end; at += 12, triangle += TRIANGLE, state += STATE) {
    // Each of these has a lane for b and a lane for c.
    const uWeights = v128.load(triangle);
    const vWeights = v128.load(triangle, V_WEIGHTS);
    const shear = v128.load(state, SHEAR);
    const byU = fma(uWeights, v128.load64_splat(state, THREADS), mul(vWeights, shear));
    const byV = fma(vWeights, v128.load64_splat(state, THREADS + 8), mul(uWeights, shear));
    const heights = fma(
      byU,
      v128.load64_splat(state, HEIGHTS),
      mul(byV, v128.load64_splat(state, HEIGHTS + 8)),
    );
    const u = v128.load(state);
    const v = v128.load(state, F_V);
    const onB = fma(u, firsts(byU, byU), mul(v, firsts(byV, byV)));
    const onC = fma(u, seconds(byU, byU), mul(v, seconds(byV, byV)));
    push(gradient + load<usize>(at), f64x2.neg(add(onB, onC)), -first(heights) - second(heights));
    push(gradient + load<usize>(at, 4), onB, first(heights));
    push(gradient + load<usize>(at, 8), onC, second(heights));
  }
}

export function tensionFieldEnergy(
  term: Term,
  from: i32,
  to: i32,
  x: usize,
  gradient: usize,
  scratch: usize,
): f64 {
  let sum: f64 = 0;
  for (; from < to; from += BATCH) {
    const count = min(BATCH, to - from);
    const vertices = term.vertices + 12 * from;
    const triangles = term.parameters + HEADER + TRIANGLE * from;
    measureStrains(vertices, triangles, count, x, scratch);
    sum += findStresses(triangles, count, load<f64>(term.parameters), scratch);
    applyStresses(vertices, triangles, count, scratch, gradient);
  }
  return sum;
}
