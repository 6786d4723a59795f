// L_phys as a sum of terms. A kind of term that is not known here traps.
import {
  AIR,
  HINGE_VISCOSITY,
  PLATE,
  TENSION_FIELD,
  HINGES,
  INERTIA,
  MEMBRANE,
  OBSTACLE,
  SEPARATIONS,
  SPRINGS,
  WIND,
} from '../term-codes';
import { airEnergy, airHessian } from './air';
import { hingeViscosityEnergy, holdSlopes } from './hinge-viscosity';
import { hingeEnergy, hingeHessian } from './hinges';
import { inertiaEnergy, inertiaHessian } from './inertia';
import { membraneEnergy, membraneHessian } from './membrane';
import { confine, obstacleEnergy, obstacleHessian } from './obstacle';
import { plateEnergy, plateHessian, rememberAngles } from './plate';
import { separationEnergy, separationHessian } from './separations';
import { clearVectors } from './simd';
import { springEnergy, springHessian } from './springs';
import { tensionFieldEnergy } from './tension-field';
import { rememberStrains, tensionFieldHessian } from './tension-field-hessian';
import { Term } from './term';
import { windEnergy } from './wind';

@unmanaged
export class Energy {
  vertexCount: i32;
  termCount: i32;
  terms: usize;
  heldCount: i32;
  /** i32 indices of the vertices whose gradient is zeroed. */
  held: usize;
}

// @inline
function termAt(energy: Energy, index: i32): Term {
  return changetype<Term>(energy.terms + index * offsetof<Term>());
}

/** The number of a half that stands for both. */
const WHOLE = -1;

/** Returns one half of the sum of the terms from `firstTerm` on, and writes its gradient. */
function sumTerms(
  energy: Energy,
  firstTerm: i32,
  half: i32,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
  scratch: usize,
): f64 {
  clearVectors(gradient, (3 * energy.vertexCount) >> 1);
  store<f64>(gradient + 24 * energy.vertexCount - 8, 0);
  let sum: f64 = 0;
  for (let index = firstTerm; index < energy.termCount; index++) {
    const term = termAt(energy, index);
    const kind = term.kind;
    const from = half === 1 ? term.split : 0;
    const to = half === 0 ? term.split : term.count;
    if (from === to) continue;
    if (kind === INERTIA) sum += inertiaEnergy(term, from, to, twoBack, oneBack, x, gradient);
    else if (kind === SPRINGS) sum += springEnergy(term, from, to, x, gradient);
    else if (kind === MEMBRANE) sum += membraneEnergy(term, from, to, x, gradient);
    else if (kind === HINGES) sum += hingeEnergy(term, from, to, x, gradient, scratch);
    else if (kind === OBSTACLE) sum += obstacleEnergy(term, from, to, oneBack, x, gradient);
    else if (kind === WIND) sum += windEnergy(term, from, to, twoBack, oneBack, x, gradient);
    else if (kind === SEPARATIONS) sum += separationEnergy(term, from, to, x, gradient);
    else if (kind === TENSION_FIELD)
      sum += tensionFieldEnergy(term, from, to, x, gradient, scratch);
    else if (kind === PLATE) sum += plateEnergy(term, x, gradient, scratch);
    else if (kind === AIR) sum += airEnergy(term, from, to, oneBack, x, gradient);
    else if (kind === HINGE_VISCOSITY) sum += hingeViscosityEnergy(term, from, to, x, gradient);
    else unreachable();
  }
  for (let index = 0; index < energy.heldCount; index++) {
    const at = gradient + 24 * load<i32>(energy.held + 4 * index);
    v128.store(at, f64x2.splat(0));
    store<f64>(at, 0, 16);
  }
  return sum;
}

/** Writes an f64 to `sums[half]`. The first half's gradient goes to `gradient`, and the second's to `spare`. */
export function evaluateEnergyHalf(
  description: usize,
  firstTerm: i32,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
  spare: usize,
  sums: usize,
  half: i32,
  scratch: usize,
): void {
  const energy = changetype<Energy>(description);
  const out = half === 0 ? gradient : spare;
  store<f64>(sums + 8 * half, sumTerms(energy, firstTerm, half, twoBack, oneBack, x, out, scratch));
}

/**
 * Adds a positive semi-definite stand-in for one term's Hessian at `x`. `blocks` has the address
 * of the block for each ordered pair of each element's vertices. The stress that stiffens the cloth
 * across its plane is that of the shape `stressAt`, to first order about the shape `stressFrom`.
 */
function addHessian(
  term: Term,
  blocks: usize,
  oneBack: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
  scratch: usize,
): void {
  if (term.kind === INERTIA) inertiaHessian(term, blocks);
  else if (term.kind === SPRINGS) springHessian(term, blocks, x, stressFrom, stressAt);
  else if (term.kind === MEMBRANE) membraneHessian(term, blocks, x, stressFrom, stressAt, scratch);
  else if (term.kind === HINGES) hingeHessian(term, blocks, x, scratch);
  else if (term.kind === OBSTACLE) obstacleHessian(term, blocks, oneBack, x);
  else if (term.kind === SEPARATIONS) separationHessian(term, blocks, x);
  else if (term.kind === TENSION_FIELD)
    tensionFieldHessian(term, blocks, x, stressFrom, stressAt, scratch);
  else if (term.kind === PLATE) plateHessian(term, blocks, x, scratch);
  else if (term.kind === AIR) airHessian(term, blocks, oneBack, x);
  else unreachable();
}

/** `parts` has three i32 for each of `count` terms: its index, and its `blocks` in each half of the matrix. */
export function addHessianHalf(
  description: usize,
  parts: usize,
  count: i32,
  oneBack: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
  half: i32,
  scratch: usize,
): void {
  for (const end = parts + 12 * count; parts < end; parts += 12) {
    const term = termAt(changetype<Energy>(description), load<i32>(parts));
    addHessian(term, load<usize>(parts + 4 * half, 4), oneBack, x, stressFrom, stressAt, scratch);
  }
}

/** `beginStep` of ../energy.ts. */
export function beginStep(
  description: usize,
  twoBack: usize,
  oneBack: usize,
  guess: usize,
  lag: f64,
  velocityRate: f64,
  internalDamping: f64,
  scratch: usize,
): void {
  const viscosity = internalDamping * velocityRate;
  const energy = changetype<Energy>(description);
  for (let index = 0; index < energy.termCount; index++) {
    const term = termAt(energy, index);
    if (term.kind === HINGE_VISCOSITY) holdSlopes(term, twoBack, oneBack, guess, lag, velocityRate);
    if (term.kind === PLATE) rememberAngles(term, twoBack, oneBack, lag, viscosity, scratch);
    if (term.kind !== TENSION_FIELD || viscosity === 0) continue;
    store<f64>(term.parameters, viscosity);
    rememberStrains(term, oneBack, 0, 1 + lag);
    if (lag !== 0) rememberStrains(term, twoBack, 1, -lag);
  }
}

/** `confine` of obstacle.ts, for the term at `index`. */
export function confineToObstacle(
  description: usize,
  index: i32,
  from: usize,
  fromPose: i32,
  to: usize,
  slack: f64,
  growth: f64,
): void {
  confine(termAt(changetype<Energy>(description), index), from, fromPose, to, slack, growth);
}

function widen(from: usize, to: usize, count: i32): void {
  for (let at = 0; at < count; at++) store<f64>(to + 8 * at, load<f32>(from + 4 * at));
}

/**
 * The energy and its gradient, on frame `task` of f32 arrays of [frame, vertex, 3]. Writes an f64 to
 * `energies[task]`. `scratch` holds four frames of f64, and then the terms' own.
 */
export function evaluateEnergyOfFrame(
  description: usize,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
  energies: usize,
  task: i32,
  scratch: usize,
): void {
  const count = 3 * changetype<Energy>(description).vertexCount;
  const frame: usize = 4 * count * task;
  const size: usize = 8 * count;
  widen(twoBack + frame, scratch, count);
  widen(oneBack + frame, scratch + size, count);
  widen(x + frame, scratch + 2 * size, count);
  const slopes = scratch + 3 * size;
  const energy = sumTerms(
    changetype<Energy>(description),
    0,
    WHOLE,
    scratch,
    scratch + size,
    scratch + 2 * size,
    slopes,
    slopes + size,
  );
  store<f64>(energies + 8 * task, energy);
  for (let at = 0; at < count; at++) {
    store<f32>(gradient + frame + 4 * at, <f32>load<f64>(slopes + 8 * at));
  }
}
