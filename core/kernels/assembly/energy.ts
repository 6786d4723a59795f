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
import { rememberStrains, tensionFieldEnergy, tensionFieldHessian } from './tension-field';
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

/** Returns the sum of the terms from `firstTerm` on, and writes its gradient at the free vertices of `x`. */
export function evaluateEnergy(
  description: usize,
  firstTerm: i32,
  twoBack: usize,
  oneBack: usize,
  x: usize,
  gradient: usize,
  scratch: usize,
): f64 {
  const energy = changetype<Energy>(description);
  clearVectors(gradient, (3 * energy.vertexCount) >> 1);
  store<f64>(gradient + 24 * energy.vertexCount - 8, 0);
  let sum: f64 = 0;
  for (let index = firstTerm; index < energy.termCount; index++) {
    const term = termAt(energy, index);
    if (term.kind === INERTIA) sum += inertiaEnergy(term, twoBack, oneBack, x, gradient);
    else if (term.kind === SPRINGS) sum += springEnergy(term, x, gradient);
    else if (term.kind === MEMBRANE) sum += membraneEnergy(term, x, gradient);
    else if (term.kind === HINGES) sum += hingeEnergy(term, x, gradient);
    else if (term.kind === OBSTACLE) sum += obstacleEnergy(term, oneBack, x, gradient);
    else if (term.kind === WIND) sum += windEnergy(term, twoBack, oneBack, x, gradient);
    else if (term.kind === SEPARATIONS) sum += separationEnergy(term, x, gradient);
    else if (term.kind === TENSION_FIELD) sum += tensionFieldEnergy(term, x, gradient);
    else if (term.kind === PLATE) sum += plateEnergy(term, x, gradient, scratch);
    else if (term.kind === AIR) sum += airEnergy(term, oneBack, x, gradient);
    else if (term.kind === HINGE_VISCOSITY) sum += hingeViscosityEnergy(term, x, gradient);
    else unreachable();
  }
  for (let index = 0; index < energy.heldCount; index++) {
    const at = gradient + 24 * load<i32>(energy.held + 4 * index);
    v128.store(at, f64x2.splat(0));
    store<f64>(at, 0, 16);
  }
  return sum;
}

/**
 * Adds a positive semi-definite stand-in for one term's Hessian at `x`. `blocks` has the address
 * of the block for each ordered pair of each element's vertices. The stress that stiffens the cloth
 * across its plane is that of the shape `stressAt`, to first order about the shape `stressFrom`.
 */
export function addHessian(
  description: usize,
  index: i32,
  blocks: usize,
  oneBack: usize,
  x: usize,
  stressFrom: usize,
  stressAt: usize,
  scratch: usize,
): void {
  const term = termAt(changetype<Energy>(description), index);
  if (term.kind === INERTIA) inertiaHessian(term, blocks);
  else if (term.kind === SPRINGS) springHessian(term, blocks, x, stressFrom, stressAt);
  else if (term.kind === MEMBRANE) membraneHessian(term, blocks, x, stressFrom, stressAt);
  else if (term.kind === HINGES) hingeHessian(term, blocks, x, scratch);
  else if (term.kind === OBSTACLE) obstacleHessian(term, blocks, oneBack, x);
  else if (term.kind === SEPARATIONS) separationHessian(term, blocks, x);
  else if (term.kind === TENSION_FIELD) tensionFieldHessian(term, blocks, x, stressFrom, stressAt);
  else if (term.kind === PLATE) plateHessian(term, blocks, x, scratch);
  else if (term.kind === AIR) airHessian(term, blocks, oneBack, x);
  else unreachable();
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
 * `evaluateEnergy` on frame `task` of f32 arrays of [frame, vertex, 3]. Writes an f64 to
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
  const energy = evaluateEnergy(
    description,
    0,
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
