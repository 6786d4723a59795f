// Still or moving air, across the surface at each vertex: its added mass, and its drag. An element is
// a vertex, in order, with an Air of its own. Each force is a function of the vertex's move along its
// normal since the step before.
import { addOuterProduct } from './hessian-blocks';
import { mul, splat } from './simd';
import { addToPoint, Term } from './term';

@unmanaged
class Air {
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  /** The force is inertia · (move − coasting) + (linear + quadratic · |slip|) · slip, for slip = move − drifting. */
  inertia: f64;
  coasting: f64;
  linear: f64;
  quadratic: f64;
  drifting: f64;
}

// @inline
function airAt(term: Term, vertex: i32): Air {
  return changetype<Air>(term.parameters + vertex * offsetof<Air>());
}

// @inline
function moveAcross(air: Air, from: usize, to: usize): f64 {
  return (
    air.normalX * (load<f64>(to) - load<f64>(from)) +
    air.normalY * (load<f64>(to, 8) - load<f64>(from, 8)) +
    air.normalZ * (load<f64>(to, 16) - load<f64>(from, 16))
  );
}

export function airEnergy(
  term: Term,
  from: i32,
  to: i32,
  oneBack: usize,
  x: usize,
  gradient: usize,
): f64 {
  let sum: f64 = 0;
  for (let vertex = from, at: usize = 24 * from; vertex < to; vertex++, at += 24) {
    const air = airAt(term, vertex);
    const move = moveAcross(air, oneBack + at, x + at);
    const change = move - air.coasting;
    const slip = move - air.drifting;
    const pressure = air.quadratic * abs(slip);
    sum +=
      0.5 * air.inertia * change * change + (0.5 * air.linear + pressure * (1.0 / 3)) * slip * slip;
    const force = air.inertia * change + (air.linear + pressure) * slip;
    addToPoint(gradient + at, force * air.normalX, force * air.normalY, force * air.normalZ);
  }
  return sum;
}

export function airHessian(term: Term, blocks: usize, oneBack: usize, x: usize): void {
  for (let vertex = 0, at: usize = 0; vertex < term.count; vertex++, at += 24) {
    const air = airAt(term, vertex);
    const slip = moveAcross(air, oneBack + at, x + at) - air.drifting;
    const stiffness = air.inertia + air.linear + 2 * air.quadratic * abs(slip);
    const normal = f32x4(<f32>air.normalX, <f32>air.normalY, <f32>air.normalZ, 0);
    addOuterProduct(
      load<usize>(blocks + 4 * vertex),
      mul(normal, splat(<f32>stiffness)),
      normal,
      0,
    );
  }
}
