// Keeps two parts of the cloth apart: ½ · stiffness · (gap − n · Σ weight · position)², where that
// is positive. An element has four vertices; its parameters are their four weights, n, the gap and
// the stiffness.
import { addOuterProduct } from './hessian-blocks';
import { mul, splat } from './simd';
import { addToPoint, Term } from './term';

const PARAMETERS: usize = 72;

function shortfall(vertices: usize, parameters: usize, x: usize): f64 {
  let left = load<f64>(parameters, 56);
  for (let corner: usize = 0; corner < 4; corner++) {
    const at = x + load<usize>(vertices + 4 * corner);
    const height =
      load<f64>(at) * load<f64>(parameters, 32) +
      load<f64>(at, 8) * load<f64>(parameters, 40) +
      load<f64>(at, 16) * load<f64>(parameters, 48);
    left -= load<f64>(parameters + 8 * corner) * height;
  }
  return left;
}

export function separationEnergy(term: Term, x: usize, gradient: usize): f64 {
  let sum: f64 = 0;
  let parameters = term.parameters;
  for (
    let at = term.vertices, end = at + 16 * term.count;
    at < end;
    at += 16, parameters += PARAMETERS
  ) {
    const left = shortfall(at, parameters, x);
    if (left <= 0) continue;
    const force = load<f64>(parameters, 64) * left;
    sum += force * left;
    for (let corner: usize = 0; corner < 4; corner++) {
      const scale = -force * load<f64>(parameters + 8 * corner);
      addToPoint(
        gradient + load<usize>(at + 4 * corner),
        scale * load<f64>(parameters, 32),
        scale * load<f64>(parameters, 40),
        scale * load<f64>(parameters, 48),
      );
    }
  }
  return sum / 2;
}

/** Only the diagonal, since the factor's pattern is fixed. `blocks` has each vertex's own block. */
export function separationHessian(term: Term, blocks: usize, x: usize): void {
  let parameters = term.parameters;
  for (
    let at = term.vertices, end = at + 16 * term.count;
    at < end;
    at += 16, parameters += PARAMETERS
  ) {
    if (shortfall(at, parameters, x) <= 0) continue;
    const normal = f32x4(
      <f32>load<f64>(parameters, 32),
      <f32>load<f64>(parameters, 40),
      <f32>load<f64>(parameters, 48),
      0,
    );
    for (let corner: usize = 0; corner < 4; corner++) {
      const scale = load<f64>(parameters, 64) * abs(load<f64>(parameters + 8 * corner));
      const block = load<usize>(blocks + 4 * (load<usize>(at + 4 * corner) / 24));
      addOuterProduct(block, mul(normal, splat(<f32>scale)), normal, 0);
    }
  }
}
