// Inertia, air drag and gravity. An element is a vertex, in order; its parameters are
// mass / Δt², damping · mass / Δt, and its weight.
import { addOuterProduct } from './hessian-blocks';
import { splat } from './simd';
import { Term } from './term';

export function inertiaEnergy(
  term: Term,
  from: i32,
  to: i32,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
): f64 {
  let sums = f64x2.splat(0);
  let sum: f64 = 0;
  for (let at: usize = 24 * from, end: usize = 24 * to; at < end; at += 24) {
    const inertia = load<f64>(term.parameters + at);
    const drag = load<f64>(term.parameters + at, 8);
    const weight = load<f64>(term.parameters + at, 16);

    const before = v128.load(oneBack + at);
    const move = f64x2.sub(v128.load(x + at), before);
    const change = f64x2.sub(move, f64x2.sub(before, v128.load(twoBack + at)));
    const inertial = f64x2.mul(change, f64x2.splat(inertia));
    const dragged = f64x2.mul(move, f64x2.splat(drag));
    sums = f64x2.add(sums, f64x2.add(f64x2.mul(inertial, change), f64x2.mul(dragged, move)));
    v128.store(gradient + at, f64x2.add(v128.load(gradient + at), f64x2.add(inertial, dragged)));

    // Height counts from the frame before: a constant apart, and far less rounding.
    const beforeZ = load<f64>(oneBack + at, 16);
    const moveZ = load<f64>(x + at, 16) - beforeZ;
    const changeZ = moveZ - (beforeZ - load<f64>(twoBack + at, 16));
    sum += inertia * changeZ * changeZ + (drag * moveZ + 2 * weight) * moveZ;
    const slopeZ = inertia * changeZ + drag * moveZ + weight;
    store<f64>(gradient + at, load<f64>(gradient + at, 16) + slopeZ, 16);
  }
  return (sum + f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)) / 2;
}

export function inertiaHessian(term: Term, blocks: usize): void {
  for (let vertex = 0; vertex < term.count; vertex++) {
    const parameters = term.parameters + 24 * vertex;
    const diagonal = <f32>(load<f64>(parameters) + load<f64>(parameters, 8));
    addOuterProduct(load<usize>(blocks + 4 * vertex), splat(0), splat(0), diagonal);
  }
}
