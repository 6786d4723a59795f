import { PLACEMENT_SIZE } from '../kernels/placement.ts';
import { cross, length, positionOf, subtract } from '../linalg/vector3.ts';
import type { Grasp } from '../scene/cloth.ts';
import { type HeldCloth, HeldVertices, restPoses } from '../scene/grasps/grasp-poses.ts';
import type { FeatureKind } from './model.ts';

/** m. Held vertices that lie this close to one vertical line say nothing about yaw. */
const LEAST_SPREAD = 1e-3;

/** Up to three of a grasp's vertices, spread wide, which together fix its pose. */
function landmarks(positions: Float64Array, { vertices }: Grasp): number[] {
  const from = (origin: number, vertex: number): ReturnType<typeof subtract> =>
    subtract(positionOf(positions, vertex), positionOf(positions, origin));
  const best = (score: (vertex: number) => number): number =>
    vertices.reduce((held, vertex) => (score(vertex) > score(held) ? vertex : held));
  const first = best((vertex) => length(from(vertices[0], vertex)));
  const second = best((vertex) => length(from(first, vertex)));
  const third = best((vertex) => length(cross(from(first, second), from(first, vertex))));
  return [first, second, third].slice(0, vertices.length);
}

export function landmarkCount({ vertices }: Grasp): number {
  return Math.min(vertices.length, 3);
}

/**
 * Follows the grasps from frame to frame, and describes them in a frame that shares their centre
 * and yaw. Gravity cannot tell one such frame from another, so neither need the network.
 */
export class GraspTracker {
  /** The latest frame's placement, then each held vertex within it. */
  readonly boundaryCondition: Float32Array;
  /**
   * The landmarks' positions, then their moves since the last frame, then the changes in those
   * moves, each as [landmark, 3] along the latest frame's axes; and last, the placement itself.
   */
  readonly controls: Float32Array;
  private readonly followsGrasps: boolean;
  private readonly held: HeldVertices;
  private readonly restPoses: Float64Array;
  private readonly poses: Float64Array;
  /** Places among the held vertices. */
  readonly landmarks: number[];
  /** Each held vertex's x, y, z from their centre at rest, or zeros where yaw is not followed. */
  readonly restOffsets: Float64Array;
  /** The held vertices in the world: now, one frame back and two. */
  private readonly history: [Float64Array, Float64Array, Float64Array];

  constructor(cloth: HeldCloth, frame: FeatureKind['frame']) {
    this.followsGrasps = frame === 'grasps' && cloth.grasps.length > 0;
    this.held = new HeldVertices(cloth);
    this.restPoses = restPoses(cloth);
    this.poses = this.restPoses.slice();
    this.landmarks = cloth.grasps
      .flatMap((grasp) => landmarks(cloth.mesh.positions, grasp))
      .map((vertex) => this.held.vertices.indexOf(vertex));
    const rest = this.held.targets(this.restPoses);
    this.history = [rest, rest.slice(), rest.slice()];
    this.restOffsets = rest.map((value, at) => value - mean(rest, at % 3));
    if (this.restOffsets.every((offset, at) => at % 3 === 2 || Math.abs(offset) < LEAST_SPREAD)) {
      this.restOffsets.fill(0);
    }
    this.boundaryCondition = new Float32Array(PLACEMENT_SIZE + rest.length);
    this.controls = new Float32Array(9 * this.landmarks.length + PLACEMENT_SIZE);
    this.reset();
  }

  /** Back to frame 0, with the grasps still. */
  reset(poses: ArrayLike<number> = this.restPoses): void {
    for (let frame = 0; frame < 3; frame++) this.advance(poses);
  }

  copyFrom(other: GraspTracker): void {
    this.history.forEach((targets, at) => targets.set(other.history[at]));
    this.boundaryCondition.set(other.boundaryCondition);
    this.controls.set(other.controls);
  }

  /** The frame's poses start at `first`. */
  advance(poses: ArrayLike<number>, first: number = 0): void {
    const { boundaryCondition, controls, landmarks, history, poses: own } = this;
    for (let at = 0; at < own.length; at++) own[at] = poses[first + at];
    // It runs for every rollout of a batch, so it allocates nothing.
    const now = this.held.targets(own, history[2]);
    const twoBack = (history[2] = history[1]);
    const oneBack = (history[1] = history[0]);
    history[0] = now;
    this.place(now);
    for (let at = 0; at < now.length; at += 3) {
      const x = now[at] - boundaryCondition[2];
      const y = now[at + 1] - boundaryCondition[3];
      this.storeTurned(
        boundaryCondition,
        PLACEMENT_SIZE + at,
        x,
        y,
        now[at + 2] - boundaryCondition[4],
      );
    }
    const group = 3 * landmarks.length;
    for (let point = 0; point < landmarks.length; point++) {
      const at = 3 * landmarks[point];
      for (let axis = 0; axis < 3; axis++) {
        const move = now[at + axis] - oneBack[at + axis];
        controls[3 * point + axis] = boundaryCondition[PLACEMENT_SIZE + at + axis];
        controls[group + 3 * point + axis] = move;
        controls[2 * group + 3 * point + axis] = move - (oneBack[at + axis] - twoBack[at + axis]);
      }
    }
    for (let at = group; at < 3 * group; at += 3) {
      this.storeTurned(controls, at, controls[at], controls[at + 1], controls[at + 2]);
    }
    for (let at = 0; at < PLACEMENT_SIZE; at++) controls[3 * group + at] = boundaryCondition[at];
  }

  /** The yaw and origin that best carry the held vertices from rest to `targets`. */
  private place(targets: Float64Array): void {
    const { boundaryCondition, restOffsets, followsGrasps } = this;
    let cosine = 0;
    let sine = 0;
    for (let at = 0; followsGrasps && at < targets.length; at += 3) {
      cosine += restOffsets[at] * targets[at] + restOffsets[at + 1] * targets[at + 1];
      sine += restOffsets[at] * targets[at + 1] - restOffsets[at + 1] * targets[at];
    }
    const size = Math.sqrt(cosine * cosine + sine * sine);
    boundaryCondition[0] = size > 0 ? cosine / size : 1;
    boundaryCondition[1] = size > 0 ? sine / size : 0;
    for (let axis = 0; axis < 3; axis++)
      boundaryCondition[2 + axis] = followsGrasps ? mean(targets, axis) : 0;
  }

  private storeTurned(out: Float32Array, at: number, x: number, y: number, z: number): void {
    const cosine = this.boundaryCondition[0];
    const sine = this.boundaryCondition[1];
    out[at] = cosine * x + sine * y;
    out[at + 1] = cosine * y - sine * x;
    out[at + 2] = z;
  }
}

function mean(points: Float64Array, axis: number): number {
  let sum = 0;
  for (let at = axis; at < points.length; at += 3) sum += points[at];
  return (3 * sum) / points.length;
}
