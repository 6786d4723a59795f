// Where a plan takes the targets' vertices, by the model or by the reference.
import type { Point } from '../../linalg/vector3.ts';
import type { ClothSimulator } from '../../physics/simulator.ts';
import type { ClothBatch, LearnedCloth } from '../../runtime/index.ts';
import { closedAt } from '../../scene/grasps/grips.ts';
import { POSE_SIZE } from '../../scene/pose.ts';
import type { Start } from '../../scene/starts/start.ts';
import type { KeyedMotion } from './keyed-motion.ts';

export interface Target {
  /** Of the loaded mesh. */
  readonly vertex: number;
  readonly frame: number;
  readonly position: Point;
}

/** For each plan, [target, 3]: where the vertex is at its target's frame, less the target. */
export type Predictor = (plans: readonly Float64Array[]) => Float64Array[];

/** In mm. */
export function distanceOf(misses: Float64Array): number {
  const squares = misses.reduce((sum, miss) => sum + miss ** 2, 0);
  return 1000 * Math.sqrt((3 * squares) / misses.length);
}

/** Writes the misses of this frame's targets. `placeOf` gives a vertex's first number in `positions`. */
function noteMisses(
  targets: readonly Target[],
  frame: number,
  positions: ArrayLike<number>,
  misses: Float64Array,
  placeOf: (vertex: number) => number = (vertex) => 3 * vertex,
): void {
  targets.forEach(({ vertex, frame: own, position }, at) => {
    for (let axis = 0; own === frame && axis < 3; axis++)
      misses[3 * at + axis] = positions[placeOf(vertex) + axis] - position[axis];
  });
}

/** Of frames that are known already. */
export function missesIn(
  targets: readonly Target[],
  frameAt: (frame: number) => ArrayLike<number>,
): Float64Array {
  const misses = new Float64Array(3 * targets.length);
  for (const frame of new Set(targets.map((target) => target.frame).sort((a, b) => a - b)))
    noteMisses(targets, frame, frameAt(frame), misses);
  return misses;
}

/** From the cloth's present state. Plans run as one batch, which decodes only the targets. */
export function predictOnModel(
  cloth: LearnedCloth,
  motion: KeyedMotion,
  targets: readonly Target[],
): Predictor {
  const vertices = [...new Set(targets.map(({ vertex }) => vertex))];
  const places = new Map(vertices.map((vertex, at) => [vertex, at]));
  const frames = new Set(targets.map(({ frame }) => frame));
  const last = Math.max(...frames);
  const size = POSE_SIZE * cloth.grasps.length;
  const batches = new Map<number, ClothBatch>();
  return (plans) => {
    const batch = batches.get(plans.length) ?? cloth.batch(plans.length, { vertices });
    batches.set(plans.length, batch);
    batch.branchFrom(cloth);
    const poses = new Float64Array(plans.length * size);
    const misses = plans.map(() => new Float64Array(3 * targets.length));
    for (let frame = 1; frame <= last; frame++) {
      plans.forEach((plan, row) => motion.writePoses(plan, frame, poses, row * size));
      const closed = closedAt(motion.still, frame);
      batch.advance(poses, closed && plans.flatMap(() => Array.from(closed)));
      if (!frames.has(frame)) continue;
      const positions = batch.decode();
      misses.forEach((own, row) => {
        const placeOf = (vertex: number): number =>
          3 * (row * vertices.length + (places.get(vertex) as number));
        noteMisses(targets, frame, positions, own, placeOf);
      });
    }
    return misses;
  };
}

export function predictOnReference(
  simulator: ClothSimulator,
  start: Start | undefined,
  motion: KeyedMotion,
  targets: readonly Target[],
): Predictor {
  const poses = new Float64Array(POSE_SIZE * motion.still.graspCount);
  return (plans) =>
    plans.map((plan) => {
      simulator.reset(start);
      return missesIn(targets, (frame) => {
        while (simulator.frame < frame) {
          motion.writePoses(plan, simulator.frame + 1, poses);
          simulator.step(poses, closedAt(motion.still, simulator.frame + 1));
        }
        return simulator.positions;
      });
    });
}
