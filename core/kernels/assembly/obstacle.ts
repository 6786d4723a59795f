// Penalty contact with one obstacle. Coulomb friction is smoothed, and takes its normal force from
// the step before, as in Li et al., "Incremental Potential Contact" (2020).
// An element is a vertex, in order. The parameters are a Contact, and then each vertex's mass.
import { directionX, directionY, directionZ, setDirection } from './direction';
import { addOuterProduct } from './hessian-blocks';
import { mul, splat } from './simd';
import { Surface, surfaceDistance } from './surface';
import { addToPoint, Term } from './term';

const POSE: usize = 96;
/** m: below this slip in a frame, friction is a stiff spring. */
const STICKING_SLIP: f64 = 2e-6;
/** m: the longest stride that `confine` takes blind, and so half the thinnest obstacle. */
const STRIDE: f64 = 0.004;

/** It starts with two poses, now and a frame ago: each a rotation, row by row, and a position. */
@unmanaged
class Contact {
  thickness: f64;
  friction: f64;
  /** At overlap s a kilogram is pushed with stiffness · s · (1 + hardening · s²), s ≤ `saturation`. */
  stiffness: f64;
  hardening: f64;
  saturation: f64;
}

// @inline
function contactOf(term: Term): Contact {
  return changetype<Contact>(term.parameters + 2 * POSE);
}

// @inline
function surfaceOf(term: Term): Surface {
  return changetype<Surface>(term.parameters + 2 * POSE + offsetof<Contact>());
}

// @inline
function massOf(term: Term, vertex: i32): f64 {
  return load<f64>(changetype<usize>(surfaceOf(term)) + offsetof<Surface>() + 8 * vertex);
}

// @inline
function mix(at: usize, step: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(at) * x + load<f64>(at + step) * y + load<f64>(at + 2 * step) * z;
}

/** Leaves the point at `at`, in the obstacle's frame, in direction.ts. */
// @inline
function toLocal(pose: usize, at: usize): void {
  const x = load<f64>(at) - load<f64>(pose, 72);
  const y = load<f64>(at, 8) - load<f64>(pose, 80);
  const z = load<f64>(at, 16) - load<f64>(pose, 88);
  setDirection(mix(pose, 24, x, y, z), mix(pose + 8, 24, x, y, z), mix(pose + 16, 24, x, y, z));
}

// @inline
function turnToWorld(pose: usize, x: f64, y: f64, z: f64): void {
  setDirection(mix(pose, 8, x, y, z), mix(pose + 24, 8, x, y, z), mix(pose + 48, 8, x, y, z));
}

/** How far the cloth's thickness at `at` reaches into the obstacle. Leaves the local normal. */
// @inline
function overlap(term: Term, pose: usize, at: usize): f64 {
  const thickness = contactOf(term).thickness;
  toLocal(pose, at);
  return (
    thickness - surfaceDistance(surfaceOf(term), directionX, directionY, directionZ, thickness)
  );
}

// @inline
function pushAt(contact: Contact, depth: f64): f64 {
  if (depth > contact.saturation) depth = contact.saturation;
  return contact.stiffness * depth * (1 + contact.hardening * depth * depth);
}

let normalX: f64 = 0;
let normalY: f64 = 0;
let normalZ: f64 = 0;

/**
 * The most friction that a kilogram can get, from its contact a frame ago. If that is not 0, leaves
 * its slip along the surface in direction.ts, and the surface's normal here, both local.
 */
// @inline
function grip(term: Term, oneBack: usize, x: usize): f64 {
  const contact = contactOf(term);
  const depth = contact.friction > 0 ? overlap(term, term.parameters + POSE, oneBack) : 0;
  if (depth <= 0) return 0;
  normalX = directionX;
  normalY = directionY;
  normalZ = directionZ;
  toLocal(term.parameters + POSE, oneBack);
  const fromX = directionX;
  const fromY = directionY;
  const fromZ = directionZ;
  toLocal(term.parameters, x);
  const moveX = directionX - fromX;
  const moveY = directionY - fromY;
  const moveZ = directionZ - fromZ;
  const lift = moveX * normalX + moveY * normalY + moveZ * normalZ;
  setDirection(moveX - lift * normalX, moveY - lift * normalY, moveZ - lift * normalZ);
  return contact.friction * pushAt(contact, depth);
}

// @inline
function smoothSlip(): f64 {
  const squared = directionX * directionX + directionY * directionY + directionZ * directionZ;
  return sqrt(squared + STICKING_SLIP * STICKING_SLIP);
}

// @inline
function pushAlongDirection(pose: usize, gradient: usize, scale: f64): void {
  turnToWorld(pose, directionX, directionY, directionZ);
  addToPoint(gradient, scale * directionX, scale * directionY, scale * directionZ);
}

export function obstacleEnergy(
  term: Term,
  from: i32,
  to: i32,
  oneBack: usize,
  x: usize,
  gradient: usize,
): f64 {
  const contact = contactOf(term);
  let sum: f64 = 0;
  for (let vertex = from, at: usize = 24 * from; vertex < to; vertex++, at += 24) {
    const mass = massOf(term, vertex);
    const depth = overlap(term, term.parameters, x + at);
    if (depth > 0) {
      const push = pushAt(contact, depth);
      const elastic = depth < contact.saturation ? depth : contact.saturation;
      const squared = elastic * elastic;
      sum +=
        mass *
        (contact.stiffness * squared * (0.5 + 0.25 * contact.hardening * squared) +
          push * (depth - elastic));
      pushAlongDirection(term.parameters, gradient + at, -mass * push);
    }
    const most = mass * grip(term, oneBack + at, x + at);
    if (most === 0) continue;
    const slip = smoothSlip();
    sum += most * slip;
    pushAlongDirection(term.parameters, gradient + at, most / slip);
  }
  return sum;
}

// @inline
function worldVector(pose: usize, x: f64, y: f64, z: f64): v128 {
  turnToWorld(pose, x, y, z);
  return f32x4(<f32>directionX, <f32>directionY, <f32>directionZ, 0);
}

export function obstacleHessian(term: Term, blocks: usize, oneBack: usize, x: usize): void {
  const contact = contactOf(term);
  for (let vertex = 0, at: usize = 0; vertex < term.count; vertex++, at += 24) {
    const block = load<usize>(blocks + 4 * vertex);
    if (block === 0) continue;
    const mass = massOf(term, vertex);
    const depth = overlap(term, term.parameters, x + at);
    if (depth > 0) {
      const normal = worldVector(term.parameters, directionX, directionY, directionZ);
      const stiffness = mass * contact.stiffness * (1 + 3 * contact.hardening * depth * depth);
      addOuterProduct(block, mul(normal, splat(<f32>stiffness)), normal, 0);
    }
    const most = mass * grip(term, oneBack + at, x + at);
    if (most === 0) continue;
    // As stiff along the slip as across it: the true Hessian would overshoot on every stop.
    const stiffness = <f32>(most / smoothSlip());
    const normal = worldVector(term.parameters, normalX, normalY, normalZ);
    addOuterProduct(block, mul(normal, splat(-stiffness)), normal, stiffness);
  }
}

/**
 * Walks each vertex from `from` to `to`, sliding along the obstacle instead of passing into it,
 * and writes where it ends to `to`. It may overlap by `slack`, or `growth` times its overlap at
 * the start. `fromPose` is 1 if `from` is of the frame before, and otherwise 0.
 */
export function confine(
  term: Term,
  from: usize,
  fromPose: i32,
  to: usize,
  slack: f64,
  growth: f64,
): void {
  const surface = surfaceOf(term);
  const thickness = contactOf(term).thickness;
  const pose = term.parameters;
  for (const end = to + 24 * term.count; to < end; to += 24, from += 24) {
    toLocal(pose + POSE * fromPose, from);
    let x = directionX;
    let y = directionY;
    let z = directionZ;
    toLocal(pose, to);
    const moveX = directionX - x;
    const moveY = directionY - y;
    const moveZ = directionZ - z;
    const length = sqrt(moveX * moveX + moveY * moveY + moveZ * moveZ);
    let distance = surfaceDistance(surface, x, y, z, thickness + length);
    const nearest = thickness - max(slack, growth * (thickness - distance));
    if (!(distance - length < nearest)) continue;
    let wasMoved = false;
    for (let left: f64 = 1, stride = 0; stride < 4 || (left > 0 && stride < 1000); stride++) {
      const share = length > 0 ? min(left, max(distance, STRIDE) / length) : left;
      left -= share;
      x += share * moveX;
      y += share * moveY;
      z += share * moveZ;
      distance = surfaceDistance(surface, x, y, z, thickness + length);
      if (distance >= nearest - 1e-9) {
        if (left === 0) break;
        continue;
      }
      wasMoved = true;
      x += (nearest - distance) * directionX;
      y += (nearest - distance) * directionY;
      z += (nearest - distance) * directionZ;
    }
    if (!wasMoved) continue;
    turnToWorld(pose, x, y, z);
    store<f64>(to, directionX + load<f64>(pose, 72));
    store<f64>(to, directionY + load<f64>(pose, 80), 8);
    store<f64>(to, directionZ + load<f64>(pose, 88), 16);
  }
}
