// The hinge of Grinspun et al., "Discrete Shells" (2003):
// ½ · stiffness · (θ − θ₀)², for the signed dihedral angle θ. An element is an edge (a, b) and its
// two opposite vertices (c, d); its parameters are the stiffness, cos θ₀ and sin θ₀.
import { BATCH } from '../term-codes';
import { addOuterProduct } from './hessian-blocks';
import { applyMoment, measureAngles, measureHinges, SLOPES } from './hinge-slopes';
import { cross, dot, fma, mul, narrowDifference, splat } from './simd';
import { Term } from './term';

/** `scratch` holds the Slopes and the angles of one batch. */
export function hingeEnergy(
  term: Term,
  from: i32,
  to: i32,
  x: usize,
  gradient: usize,
  scratch: usize,
): f64 {
  const angles = scratch + BATCH * SLOPES;
  let sum: f64 = 0;
  for (; from < to; from += BATCH) {
    const count = min(BATCH, to - from);
    const vertices = term.vertices + 16 * from;
    const parameters = term.parameters + 24 * from;
    measureHinges(vertices, count, x, scratch, SLOPES);
    measureAngles(scratch, count, parameters + 8, 24, angles);
    for (let index = 0; index < count; index++) {
      const bend = load<f64>(angles + 8 * index);
      const moment = load<f64>(parameters + 24 * index) * bend;
      sum += moment * bend;
      applyMoment(vertices + 16 * index, scratch + SLOPES * index, moment, gradient);
    }
  }
  return sum / 2;
}

export function hingeHessian(term: Term, blocks: usize, x: usize, scratch: usize): void {
  let parameters = term.parameters;
  for (let at = term.vertices, end = at + 16 * term.count; at < end; at += 16, parameters += 24) {
    addHingeBlocks(at, <f32>load<f64>(parameters), blocks, x, scratch);
    blocks += 64;
  }
}

/** The Gauss–Newton part, stiffness · ∇θ ∇θᵀ, for the vertices at `at`. `scratch` holds four points. */
// @inline
export function addHingeBlocks(
  at: usize,
  stiffness: f32,
  blocks: usize,
  x: usize,
  scratch: usize,
): void {
  const a = x + load<usize>(at);
  const edge = narrowDifference(x + load<usize>(at, 4), a);
  const toC = narrowDifference(x + load<usize>(at, 8), a);
  const toD = narrowDifference(x + load<usize>(at, 12), a);
  const lengthSquared = dot(edge, edge) + 1e-30;
  const scale = sqrt<f32>(lengthSquared * stiffness);
  const normalC = cross(edge, toC);
  const normalD = cross(toD, edge);
  const onC = mul(normalC, splat(scale / (dot(normalC, normalC) + 1e-30)));
  const onD = mul(normalD, splat(scale / (dot(normalD, normalD) + 1e-30)));
  const shareC = dot(toC, edge) / lengthSquared;
  const shareD = dot(toD, edge) / lengthSquared;
  v128.store(scratch, fma(onC, splat(shareC - 1), mul(onD, splat(shareD - 1))));
  v128.store(scratch, fma(onC, splat(-shareC), mul(onD, splat(-shareD))), 16);
  v128.store(scratch, onC, 32);
  v128.store(scratch, onD, 48);
  for (let row = scratch; row < scratch + 64; row += 16) {
    for (let column = scratch; column < scratch + 64; column += 16, blocks += 4) {
      const block = load<usize>(blocks);
      if (block !== 0) addOuterProduct(block, v128.load(row), v128.load(column), 0);
    }
  }
}
