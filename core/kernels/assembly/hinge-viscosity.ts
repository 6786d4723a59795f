// ½ · viscosity · (rate of the dihedral angle)² · Δt, with the angle's gradient held through a step.
// An element is a hinge, as in hinges.ts. The parameters are 1 / Δt, and then for each hinge its
// viscosity, the value of `turn` at which its rate is zero, and its Slopes.
import { applyMoment, measureHinges, Slopes } from './hinge-slopes';
import { Term } from './term';

const STRIDE: usize = 16 + offsetof<Slopes>();

/** The gradient of the angle, times the shape `x`. */
// @inline
function turn(at: usize, slopes: Slopes, x: usize): f64 {
  const a = x + load<usize>(at);
  const b = x + load<usize>(at, 4);
  const c = x + load<usize>(at, 8);
  const d = x + load<usize>(at, 12);
  const ex = load<f64>(b) - load<f64>(a);
  const ey = load<f64>(b, 8) - load<f64>(a, 8);
  const ez = load<f64>(b, 16) - load<f64>(a, 16);
  return (
    slopes.cX * (load<f64>(c) - load<f64>(a) - slopes.shareC * ex) +
    slopes.cY * (load<f64>(c, 8) - load<f64>(a, 8) - slopes.shareC * ey) +
    slopes.cZ * (load<f64>(c, 16) - load<f64>(a, 16) - slopes.shareC * ez) +
    slopes.dX * (load<f64>(d) - load<f64>(a) - slopes.shareD * ex) +
    slopes.dY * (load<f64>(d, 8) - load<f64>(a, 8) - slopes.shareD * ey) +
    slopes.dZ * (load<f64>(d, 16) - load<f64>(a, 16) - slopes.shareD * ez)
  );
}

/** Starts a step that is expected to end at `guess`. `lag` is as in plate.ts. */
export function holdSlopes(
  term: Term,
  twoBack: usize,
  oneBack: usize,
  guess: usize,
  lag: f64,
  rate: f64,
): void {
  store<f64>(term.parameters, rate);
  measureHinges(term, guess, term.parameters + 24, STRIDE);
  let hinge = term.parameters + 8;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, hinge += STRIDE) {
    const slopes = changetype<Slopes>(hinge + 16);
    store<f64>(hinge, (1 + lag) * turn(at, slopes, oneBack) - lag * turn(at, slopes, twoBack), 8);
  }
}

export function hingeViscosityEnergy(term: Term, x: usize, gradient: usize): f64 {
  const rate = load<f64>(term.parameters);
  let sum: f64 = 0;
  let hinge = term.parameters + 8;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, hinge += STRIDE) {
    const slopes = changetype<Slopes>(hinge + 16);
    const change = turn(at, slopes, x) - load<f64>(hinge, 8);
    const moment = rate * load<f64>(hinge) * change;
    sum += moment * change;
    applyMoment(at, slopes, moment, gradient);
  }
  return sum / 2;
}
