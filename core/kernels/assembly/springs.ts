// ½ · stiffness · (length − rest length)². An element has two vertices and those two parameters.
// There is an even number of them, so that two share each square root and division.
import { addOuterProduct } from './hessian-blocks';
import { dot, mul, narrowDifference, splat } from './simd';
import { firsts, seconds } from './simd64';
import { Term } from './term';

// @inline
function pull(a: usize, b: usize, xy: v128, z: f64): void {
  v128.store(a, f64x2.add(v128.load(a), xy));
  store<f64>(a, load<f64>(a, 16) + z, 16);
  v128.store(b, f64x2.sub(v128.load(b), xy));
  store<f64>(b, load<f64>(b, 16) - z, 16);
}

export function springEnergy(term: Term, from: i32, to: i32, x: usize, gradient: usize): f64 {
  let sums = f64x2.splat(0);
  let parameters = term.parameters + 16 * from;
  for (
    let at = term.vertices + 8 * from, end = term.vertices + 8 * to;
    at < end;
    at += 16, parameters += 32
  ) {
    const a = load<usize>(at);
    const b = load<usize>(at, 4);
    const c = load<usize>(at, 8);
    const d = load<usize>(at, 12);
    const first = f64x2.sub(v128.load(x + a), v128.load(x + b));
    const second = f64x2.sub(v128.load(x + c), v128.load(x + d));
    const z = f64x2.sub(
      v128.load64_lane(x + c, v128.load64_zero(x + a, 16), 1, 16),
      v128.load64_lane(x + d, v128.load64_zero(x + b, 16), 1, 16),
    );
    const firstSquares = f64x2.mul(first, first);
    const secondSquares = f64x2.mul(second, second);
    const planar = f64x2.add(
      firsts(firstSquares, secondSquares),
      seconds(firstSquares, secondSquares),
    );
    // The tiny addend keeps a spring of no length from dividing by zero.
    const length = f64x2.sqrt(f64x2.add(planar, f64x2.add(f64x2.mul(z, z), f64x2.splat(1e-60))));
    const ofFirst = v128.load(parameters);
    const ofSecond = v128.load(parameters, 16);
    const extension = f64x2.sub(length, seconds(ofFirst, ofSecond));
    const tension = f64x2.mul(firsts(ofFirst, ofSecond), extension);
    sums = f64x2.add(sums, f64x2.mul(tension, extension));
    const scale = f64x2.div(tension, length);
    const forceZ = f64x2.mul(z, scale);
    const firstForce = f64x2.mul(first, firsts(scale, scale));
    const secondForce = f64x2.mul(second, seconds(scale, scale));
    pull(gradient + a, gradient + b, firstForce, f64x2.extract_lane(forceZ, 0));
    pull(gradient + c, gradient + d, secondForce, f64x2.extract_lane(forceZ, 1));
  }
  return (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)) / 2;
}

export function springHessian(
  term: Term,
  blocks: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
): void {
  for (let spring = 0; spring < term.count; spring++, blocks += 16) {
    if ((load<usize>(blocks) | load<usize>(blocks, 12)) === 0) continue;
    const a = load<usize>(term.vertices + 8 * spring);
    const b = load<usize>(term.vertices + 8 * spring, 4);
    const stiffness = <f32>load<f64>(term.parameters + 16 * spring);
    const restLength = <f32>load<f64>(term.parameters + 16 * spring, 8);
    const before = narrowDifference(stressFrom + a, stressFrom + b);
    const after = narrowDifference(stressAt + a, stressAt + b);
    const length = dot(before, after) / sqrt<f32>(dot(before, before) + 1e-30);
    const across: f32 = length > restLength ? stiffness * (1 - restLength / length) : 0;
    const edge = narrowDifference(x + a, x + b);
    const along = mul(edge, splat((stiffness - across) / (dot(edge, edge) + 1e-30)));
    addOuterProduct(load<usize>(blocks), along, edge, across);
    addOuterProduct(load<usize>(blocks, 12), along, edge, across);
    // Only one of the two blocks off the diagonal is stored, and they are equal.
    const between = load<usize>(blocks, 4) | load<usize>(blocks, 8);
    addOuterProduct(between, f32x4.neg(along), edge, -across);
  }
}
