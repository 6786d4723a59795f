// Finds the cloth at rest under gravity by dynamic relaxation (Day, 1965): it falls with heavy
// damping, so that it lands and folds as it would, and no swing has to die away.
import { length, positionOf, subtract } from '../linalg/vector3.ts';
import { GRAVITY } from '../materials/parameters.ts';
import { boundingBox } from '../mesh/measure.ts';
import { connectedComponents } from '../mesh/topology.ts';
import type { Cloth } from '../scene/cloth.ts';
import { restPoses } from '../scene/grasps/grasp-poses.ts';
import type { Obstacle } from '../scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../scene/pose.ts';
import { ClothSimulator } from './simulator.ts';

const OUTCOMES = ['moving', 'still', 'restless', 'fallen'] as const;

export interface Settled {
  /** `restless`: it was still moving when time ran out. `fallen`: a piece has nothing to lie on. */
  readonly outcome: Exclude<(typeof OUTCOMES)[number], 'moving'>;
  /** [vertex, 3]. The rest shape, if it has fallen. */
  readonly shape: Float64Array;
}

/**
 * Long steps of backward Euler do nearly all the work. The scene's own steps come last, since
 * contact gives a little more or less with the length of a step.
 */
const STAGES = [
  { mostSeconds: 30, steps: { frameRate: 30, integrator: undefined } },
  { mostSeconds: 3, steps: {} },
] as const;
/** The cloth is still if, for this long, no vertex moves faster than this, in m/s. */
const STILL_SECONDS = 0.25;
const STILL_SPEED = 1e-3;
/** A looser solve leaves a slow drift undamped. */
const MOST_TOLERANCE = 2e-3;
const HEADER_LENGTH = 2;

/** In still air, with the obstacles as they stand in frame 0. */
function dampedCloth(cloth: Cloth, stage: number): Cloth {
  // Critical for a pendulum of the cloth's size.
  const damping = 2 * Math.sqrt(GRAVITY / Math.max(...boundingBox(cloth.mesh.positions).size));
  const noAir = { drag: undefined, linearDrag: undefined, addedMass: undefined };
  return {
    ...cloth,
    ...STAGES[stage].steps,
    material: { ...cloth.material, ...noAir, damping },
    wind: undefined,
    tolerance: Math.min(cloth.tolerance, MOST_TOLERANCE),
    obstacles: cloth.obstacles.map((one) => ({ ...one, poses: one.poses.slice(0, POSE_SIZE) })),
  };
}

/** No part of the obstacle is below this height. */
function lowestHeight({ shape, poses: [, , height] }: Obstacle): number {
  switch (shape.kind) {
    case 'floor':
      return height;
    case 'sphere':
      return height - shape.radius;
    case 'box':
      return height - length(shape.size) / 2;
    case 'capsule':
      return height - shape.length / 2 - shape.radius;
    case 'mesh': {
      const { min, max } = boundingBox(shape.mesh.positions);
      return height - length(min) - length(max);
    }
  }
}

/** The result in what `Settling.save` gave, if it had come to one. */
export function settledIn(state: Float64Array): Settled | undefined {
  const outcome = OUTCOMES[state[0]];
  return outcome === 'moving' ? undefined : { outcome, shape: state.subarray(HEADER_LENGTH) };
}

/** The search, a step at a time. One that is saved and restored repeats an unbroken one bit for bit. */
export class Settling {
  result?: Settled;
  /** That of the stage under way. */
  simulator: ClothSimulator;
  private readonly cloth: Cloth;
  private readonly poses: Float64Array;
  /** The vertices of each piece that no grasp holds. */
  private readonly loosePieces: number[][];
  private readonly isHeld: boolean;
  private readonly lowestObstacle: number;
  /** The shape when the cloth was last checked. */
  private readonly checked: Float64Array;
  private stage: number;

  constructor(cloth: Cloth, saved?: Float64Array) {
    const { positions } = cloth.mesh;
    const { componentOf } = connectedComponents(cloth.mesh);
    const pieces = Map.groupBy(componentOf.keys(), (vertex) => componentOf[vertex]);
    const held = cloth.grasps.flatMap(({ vertices }) => vertices);
    for (const vertex of held) pieces.delete(componentOf[vertex]);
    this.cloth = cloth;
    this.poses = restPoses(cloth);
    this.loosePieces = [...pieces.values()];
    this.isHeld = held.length > 0;
    this.lowestObstacle = Math.min(...cloth.obstacles.map(lowestHeight));
    this.stage = saved?.[1] ?? 0;
    this.simulator = new ClothSimulator(dampedCloth(cloth, this.stage));
    this.checked = positions.slice();
    if (!saved) return;
    this.checked.set(saved.subarray(HEADER_LENGTH, HEADER_LENGTH + positions.length));
    this.simulator.restore(saved.subarray(HEADER_LENGTH + positions.length));
  }

  advance(): void {
    const { simulator, checked } = this;
    const { mostSeconds, steps } = STAGES[this.stage];
    const { frameRate } = { ...this.cloth, ...steps };
    simulator.step(this.poses);
    const stepsPerCheck = Math.ceil(STILL_SECONDS * frameRate);
    if (simulator.frame % stepsPerCheck !== 0) return;
    let farthest = 0;
    for (let vertex = 0; 3 * vertex < checked.length; vertex++) {
      const move = subtract(positionOf(simulator.positions, vertex), positionOf(checked, vertex));
      farthest = Math.max(farthest, length(move));
    }
    checked.set(simulator.positions);
    const isStill = farthest <= (STILL_SPEED * stepsPerCheck) / frameRate;
    if (this.hasFallen()) this.result = { outcome: 'fallen', shape: this.cloth.mesh.positions };
    else if (isStill || simulator.frame >= mostSeconds * frameRate) this.endStage(isStill);
  }

  save(): Float64Array {
    const { result, checked } = this;
    const [shape, rest] = result ? [result.shape, []] : [checked, this.simulator.save()];
    const state = new Float64Array(HEADER_LENGTH + shape.length + rest.length);
    state.set([OUTCOMES.indexOf(result?.outcome ?? 'moving'), this.stage]);
    state.set(shape, HEADER_LENGTH);
    state.set(rest, HEADER_LENGTH + shape.length);
    return state;
  }

  private endStage(isStill: boolean): void {
    const shape = this.checked;
    if (this.stage === STAGES.length - 1) {
      this.result = { outcome: isStill ? 'still' : 'restless', shape };
      return;
    }
    this.simulator = new ClothSimulator(dampedCloth(this.cloth, ++this.stage));
    this.simulator.reset({ shape });
  }

  /** Whether a loose piece is below all that could catch it. Held cloth may be one such thing. */
  private hasFallen(): boolean {
    const { checked, loosePieces } = this;
    const loose = new Set(loosePieces.flat());
    let lowest = this.lowestObstacle;
    for (let vertex = 0; this.isHeld && 3 * vertex < checked.length; vertex++)
      if (!loose.has(vertex)) lowest = Math.min(lowest, checked[3 * vertex + 2]);
    return loosePieces.some((piece) => piece.every((vertex) => checked[3 * vertex + 2] < lowest));
  }
}

export function settle(cloth: Cloth): Settled {
  const settling = new Settling(cloth);
  while (!settling.result) settling.advance();
  return settling.result;
}
