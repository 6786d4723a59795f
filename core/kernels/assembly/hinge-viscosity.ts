// ½ · viscosity · (rate of the dihedral angle)² · Δt, with the angle's gradient held through a step.
// An element is a hinge, as in hinges.ts. The parameters are 1 / Δt, and then for each hinge its
// viscosity, the value of `turn` at which its rate is zero, and its Slopes.
import { applyMoment, HEIGHTS, measureHinges, OF_D, SHARES, SLOPES } from './hinge-slopes';
import { first, fma, fnma, gather, mul, second, sub } from './simd64';
import { Term } from './term';

const STRIDE: usize = 16 + SLOPES;

/** The gradient of the angle, times the shape `x`. */
// @inline
function turn(at: usize, slopes: usize, x: usize): f64 {
  const a = x + load<usize>(at);
  const b = x + load<usize>(at, 4);
  const c = x + load<usize>(at, 8);
  const d = x + load<usize>(at, 12);
  const origin = v128.load(a);
  const edge = sub(v128.load(b), origin);
  const toC = fnma(edge, v128.load64_splat(slopes, SHARES), sub(v128.load(c), origin));
  const toD = fnma(edge, v128.load64_splat(slopes, SHARES + 8), sub(v128.load(d), origin));
  const height = v128.load64_splat(a, 16);
  const heights = fnma(
    sub(v128.load64_splat(b, 16), height),
    v128.load(slopes, SHARES),
    sub(gather(c + 16, d + 16), height),
  );
  const planar = fma(toD, v128.load(slopes, OF_D), mul(toC, v128.load(slopes)));
  const sums = fma(heights, v128.load(slopes, HEIGHTS), planar);
  return first(sums) + second(sums);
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
  measureHinges(term.vertices, term.count, guess, term.parameters + 24, STRIDE);
  let hinge = term.parameters + 8;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, hinge += STRIDE) {
    const slopes = hinge + 16;
    store<f64>(hinge, (1 + lag) * turn(at, slopes, oneBack) - lag * turn(at, slopes, twoBack), 8);
  }
}

export function hingeViscosityEnergy(
  term: Term,
  from: i32,
  to: i32,
  x: usize,
  gradient: usize,
): f64 {
  const rate = load<f64>(term.parameters);
  let sum: f64 = 0;
  let hinge = term.parameters + 8 + STRIDE * from;
  for (
    let at = term.vertices + 16 * from, end = term.vertices + 16 * to;
    at < end;
    at += 16, hinge += STRIDE
  ) {
    const slopes = hinge + 16;
    const change = turn(at, slopes, x) - load<f64>(hinge, 8);
    const moment = rate * load<f64>(hinge) * change;
    sum += moment * change;
    applyMoment(at, slopes, moment, gradient);
  }
  return sum / 2;
}
