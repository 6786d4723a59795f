// ½ · stiffness · depth² for each vertex inside a sphere. An element is a vertex, in order, with
// its stiffness; the sphere's x, y, z and radius follow the last of them.
import { addOuterProduct } from './hessian-blocks';
import { dot, mul, narrowDifference, splat } from './simd';
import { addToPoint, Term } from './term';

export function sphereEnergy(term: Term, x: usize, gradient: usize): f64 {
  const sphere = term.parameters + 8 * term.count;
  const radius = load<f64>(sphere, 24);
  let sum: f64 = 0;
  for (let vertex = 0; vertex < term.count; vertex++) {
    const dx = load<f64>(x + 24 * vertex) - load<f64>(sphere);
    const dy = load<f64>(x + 24 * vertex, 8) - load<f64>(sphere, 8);
    const dz = load<f64>(x + 24 * vertex, 16) - load<f64>(sphere, 16);
    const squared = dx * dx + dy * dy + dz * dz + 1e-60;
    if (squared >= radius * radius) continue;
    const distance = sqrt(squared);
    const push = load<f64>(term.parameters + 8 * vertex) * (distance - radius);
    sum += push * (distance - radius);
    const scale = push / distance;
    addToPoint(gradient + 24 * vertex, scale * dx, scale * dy, scale * dz);
  }
  return sum / 2;
}

export function sphereHessian(term: Term, blocks: usize, x: usize): void {
  const sphere = term.parameters + 8 * term.count;
  const radius = <f32>load<f64>(sphere, 24);
  for (let vertex = 0; vertex < term.count; vertex++) {
    const outward = narrowDifference(x + 24 * vertex, sphere);
    const squared = dot(outward, outward) + 1e-30;
    if (squared >= radius * radius) continue;
    const scale = <f32>load<f64>(term.parameters + 8 * vertex) / squared;
    addOuterProduct(load<usize>(blocks + 4 * vertex), mul(outward, splat(scale)), outward, 0);
  }
}
