// Keeps two elements apart, with Coulomb friction between them. An element of this term has four
// vertices and a Separation. With r = Σ weight · position, its energy is
// ½ · stiffness · (bound − n · r)², where that is positive, plus friction · |slip|, smoothed.
import { addOuterProduct } from './hessian-blocks';
import { mul, splat } from './simd';
import { addToPoint, Term } from './term';

/** It follows the four weights. */
@unmanaged
class Separation {
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  bound: f64;
  stiffness: f64;
  /** N: the most force that friction can give. */
  friction: f64;
  /** The value of r at which nothing has slipped. */
  stuckX: f64;
  stuckY: f64;
  stuckZ: f64;
  /** m: below this slip, friction is a stiff spring. */
  sticking: f64;
  /** m: with this much slack, the Hessian still has half of the stiffness. */
  anticipation: f64;
}

const WEIGHTS: usize = 32;
const STRIDE: usize = WEIGHTS + offsetof<Separation>();

// What `measure` found.
let shortfall: f64 = 0;
let slipX: f64 = 0;
let slipY: f64 = 0;
let slipZ: f64 = 0;

// @inline
function measure(vertices: usize, weights: usize, x: usize): void {
  const pair = changetype<Separation>(weights + WEIGHTS);
  let xy = f64x2.splat(0);
  let z: f64 = 0;
  for (let corner: usize = 0; corner < 4; corner++) {
    const at = x + load<usize>(vertices + 4 * corner);
    xy = f64x2.add(xy, f64x2.mul(v128.load(at), v128.load64_splat(weights + 8 * corner)));
    z += load<f64>(at, 16) * load<f64>(weights + 8 * corner);
  }
  const rX = f64x2.extract_lane(xy, 0);
  const rY = f64x2.extract_lane(xy, 1);
  shortfall = pair.bound - rX * pair.normalX - rY * pair.normalY - z * pair.normalZ;
  const moveX = rX - pair.stuckX;
  const moveY = rY - pair.stuckY;
  const moveZ = z - pair.stuckZ;
  const lift = moveX * pair.normalX + moveY * pair.normalY + moveZ * pair.normalZ;
  slipX = moveX - lift * pair.normalX;
  slipY = moveY - lift * pair.normalY;
  slipZ = moveZ - lift * pair.normalZ;
}

// @inline
function smoothSlip(pair: Separation): f64 {
  return sqrt(slipX * slipX + slipY * slipY + slipZ * slipZ + pair.sticking * pair.sticking);
}

export function separationEnergy(term: Term, from: i32, to: i32, x: usize, gradient: usize): f64 {
  let sum: f64 = 0;
  let weights = term.parameters + STRIDE * from;
  for (
    let at = term.vertices + 16 * from, end = term.vertices + 16 * to;
    at < end;
    at += 16, weights += STRIDE
  ) {
    const pair = changetype<Separation>(weights + WEIGHTS);
    measure(at, weights, x);
    if (shortfall <= 0 && pair.friction === 0) continue;
    const push = shortfall > 0 ? pair.stiffness * shortfall : 0;
    const slip = smoothSlip(pair);
    const drag = pair.friction / slip;
    sum += 0.5 * push * shortfall + pair.friction * slip;
    const forceX = drag * slipX - push * pair.normalX;
    const forceY = drag * slipY - push * pair.normalY;
    const forceZ = drag * slipZ - push * pair.normalZ;
    for (let corner: usize = 0; corner < 4; corner++) {
      const weight = load<f64>(weights + 8 * corner);
      addToPoint(
        gradient + load<usize>(at + 4 * corner),
        weight * forceX,
        weight * forceY,
        weight * forceZ,
      );
    }
  }
  return sum;
}

/** Only the diagonal, since the factor's pattern is fixed. `blocks` has each vertex's own block. */
export function separationHessian(term: Term, blocks: usize, x: usize): void {
  let weights = term.parameters;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, weights += STRIDE) {
    const pair = changetype<Separation>(weights + WEIGHTS);
    measure(at, weights, x);
    const across = pair.friction / smoothSlip(pair);
    // A slack spring that tightens unforeseen would cut the whole step short.
    const slack = shortfall > 0 ? 0 : shortfall / pair.anticipation;
    const along = pair.stiffness / (1 + slack * slack);
    const normal = f32x4(<f32>pair.normalX, <f32>pair.normalY, <f32>pair.normalZ, 0);
    for (let corner: usize = 0; corner < 4; corner++) {
      const block = load<usize>(blocks + 4 * (load<usize>(at + 4 * corner) / 24));
      if (block === 0) continue;
      const weight = load<f64>(weights + 8 * corner);
      const share = weight * weight;
      addOuterProduct(
        block,
        mul(normal, splat(<f32>(share * (along - across)))),
        normal,
        <f32>(share * across),
      );
    }
  }
}
