import type { Proximities } from '../../kernels/collision-detector.ts';
import type { EnergyTerm } from '../../kernels/energy.ts';
import type { Collider, RigidPose } from './colliders.ts';

/** A spring is this many times stiffer than the inertia of what it parts. */
const STIFFNESS = 8;
/**
 * The share of an overlap that a step of a sixtieth of a second tries to undo (Baumgarte's
 * stabilisation). Undoing all of it would throw the layers apart, and they would never rest.
 */
const RECOVERY = 0.25;
/** m/s: below this speed of slip, friction is a stiff spring. */
const STICKING_SPEED = 1.2e-3;
/** A pair slides if it slips at this many times that speed. */
const SLIDING = 3;
/**
 * Friction is first guessed from the overlaps at the start of the step. The guess stands if the
 * pushes change it by at most these shares: pair by pair, and in the sum over the pairs that slide.
 */
const [FRICTION_CHANGE, NET_CHANGE] = [0.5, 0.1];
/** As a share of the gap: the slack within which the preconditioner counts on a spring. */
const NEARLY_TAUT = 0.05;

/** The places of the parameters after the four weights, as kernels/assembly/separations.ts reads them. */
const [NORMAL, BOUND, SPRING, FRICTION, STUCK, STICKING, ANTICIPATION] = [4, 7, 8, 9, 10, 13, 14];
const SIZE = 15;

export interface StepFacts {
  readonly oneBack: Float64Array;
  /** The inverse of each vertex's mass over the square of the step. It is 0 where the vertex is held. */
  readonly compliances: Float64Array;
  /** Steps a second. */
  readonly rate: number;
}

/** The distance that a pair should have at the end of the step. */
export function targetOf({ gap, startDistance }: Proximities, rate: number): number {
  const recovery = RECOVERY * Math.min(1, (60 / rate) ** 2);
  return Math.min(gap, startDistance + recovery * (gap - startDistance));
}

/** The one-sided springs of one step, each between a pair of elements, on the side that they came from. */
export class SeparationSet {
  private vertices = new Int32Array(4 * 256);
  private parameters = new Float64Array(SIZE * 256);
  /** For each spring: Coulomb's coefficient, and the factor by which it has been stiffened. */
  private coefficients: number[] = [];
  private stiffenings: number[] = [];
  private readonly slots = new Map<Collider, Map<number, number>>();

  get size(): number {
    return this.coefficients.length;
  }

  get elements(): Omit<EnergyTerm, 'kind'> {
    const { size } = this;
    return {
      vertices: this.vertices.subarray(0, 4 * size),
      parameters: this.parameters.subarray(0, SIZE * size),
    };
  }

  clear(): void {
    this.slots.clear();
    this.coefficients = [];
    this.stiffenings = [];
  }

  has(collider: Collider, pair: Proximities): boolean {
    return this.slots.get(collider)?.has(pair.key) ?? false;
  }

  /** Adds the selected pair's spring, or moves it to where the pair now meets and stiffens it. */
  put(
    collider: Collider,
    pair: Proximities,
    { oneBack, compliances, rate }: StepFacts,
    stiffening: number,
  ): void {
    const count = this.size;
    const slot = this.slotOf(collider, pair.key);
    const { vertices, parameters } = this;
    const at = SIZE * slot;
    let compliance = 0;
    let weights = 0;
    parameters.fill(0, at + STUCK, at + STUCK + 3);
    for (let corner = 0; corner < 4; corner++) {
      const vertex = (vertices[4 * slot + corner] = pair.vertex(corner));
      const weight = (parameters[at + corner] = pair.weight(corner));
      compliance += weight * weight * compliances[vertex];
      weights += weight;
    }
    // Weights that are rounded to float32 must still sum to 0 or ±1, or the pair would feel where it is.
    let heaviest = 0;
    for (let corner = 1; corner < 4; corner++) {
      if (Math.abs(parameters[at + corner]) > Math.abs(parameters[at + heaviest]))
        heaviest = corner;
    }
    parameters[at + heaviest] += Math.round(weights) - weights;
    const target = targetOf(pair, rate);
    parameters[at + BOUND] = target + pair.radius;
    for (let axis = 0; axis < 3; axis++) {
      parameters[at + NORMAL + axis] = pair.normal(axis);
      for (let corner = 0; corner < 4; corner++) {
        parameters[at + STUCK + axis] +=
          parameters[at + corner] * oneBack[3 * vertices[4 * slot + corner] + axis];
      }
    }
    if (collider.poses) this.placeInWorld(at, pair, Math.round(weights), collider.poses);
    // It hardens as a barrier would, so that a heavy load still finds a distance to rest at.
    const hardening = Math.max(1, pair.gap / pair.startDistance) ** 2;
    this.stiffenings[slot] *= slot < count ? stiffening : 1;
    const spring =
      compliance > 0
        ? (STIFFNESS * Math.min(hardening, 1e3) * this.stiffenings[slot]) / compliance
        : 0;
    parameters[at + SPRING] = spring;
    parameters[at + STICKING] = STICKING_SPEED / rate;
    parameters[at + ANTICIPATION] = NEARLY_TAUT * pair.gap + 1e-9;
    if (slot === count)
      parameters[at + FRICTION] =
        collider.friction * spring * Math.max(0, target - pair.startDistance);
  }

  /** Gives each spring the friction of its push in this shape. False if that changes it enough to matter. */
  updateFriction(positions: Float64Array): boolean {
    const { vertices, parameters, coefficients } = this;
    let [change, slidingChange, total] = [0, 0, 0];
    for (let slot = 0, at = 0; slot < coefficients.length; slot++, at += SIZE) {
      if (coefficients[slot] === 0) continue;
      let shortfall = parameters[at + BOUND];
      let [moveSquared, lift] = [0, 0];
      for (let axis = 0; axis < 3; axis++) {
        let offset = 0;
        for (let corner = 0; corner < 4; corner++)
          offset += parameters[at + corner] * positions[3 * vertices[4 * slot + corner] + axis];
        const move = offset - parameters[at + STUCK + axis];
        shortfall -= parameters[at + NORMAL + axis] * offset;
        lift += parameters[at + NORMAL + axis] * move;
        moveSquared += move * move;
      }
      const before = parameters[at + FRICTION];
      const friction = coefficients[slot] * parameters[at + SPRING] * Math.max(0, shortfall);
      const slides = moveSquared - lift * lift > (SLIDING * parameters[at + STICKING]) ** 2;
      change += Math.abs(friction - before);
      if (slides) slidingChange += friction - before;
      total += Math.max(friction, before);
      parameters[at + FRICTION] = friction;
    }
    return change <= FRICTION_CHANGE * total && Math.abs(slidingChange) <= NET_CHANGE * total;
  }

  /** The pair is one point of the cloth, of this `sign`, and one of an obstacle that goes from `start` to `end`. */
  private placeInWorld(
    at: number,
    pair: Proximities,
    sign: number,
    [start, end]: readonly RigidPose[],
  ): void {
    const { parameters } = this;
    for (let axis = 0; axis < 3; axis++) {
      let normal = 0;
      let before = -sign * start[9 + axis];
      let after = -sign * end[9 + axis];
      for (let local = 0; local < 3; local++) {
        normal += end[3 * axis + local] * pair.normal(local);
        before += start[3 * axis + local] * pair.fixedPart(local);
        after += end[3 * axis + local] * pair.fixedPart(local);
      }
      parameters[at + NORMAL + axis] = normal;
      parameters[at + BOUND] -= normal * after;
      parameters[at + STUCK + axis] += before - after;
    }
  }

  private slotOf(collider: Collider, key: number): number {
    let slots = this.slots.get(collider);
    if (!slots) this.slots.set(collider, (slots = new Map<number, number>()));
    const known = slots.get(key);
    if (known !== undefined) return known;
    slots.set(key, this.size);
    this.stiffenings.push(1);
    if (4 * this.coefficients.push(collider.friction) > this.vertices.length) {
      const [vertices, parameters] = [
        new Int32Array(2 * this.vertices.length),
        new Float64Array(2 * this.parameters.length),
      ];
      vertices.set(this.vertices);
      parameters.set(this.parameters);
      [this.vertices, this.parameters] = [vertices, parameters];
    }
    return this.size - 1;
  }
}
