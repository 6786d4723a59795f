import { positionOf, subtract } from '../linalg/vector3.ts';
import type { LearnedCloth } from '../runtime/index.ts';
import { MARKER_NOISE, type Task } from './task.ts';

/** The cloth as a controller believes it to be: its model, corrected by whatever markers it sees. */
export class Belief {
  readonly cloth: LearnedCloth;
  private readonly task: Task;
  /** The model's own target shape. */
  private readonly settled: Float32Array;
  private offsets?: number[];

  /** The model must be settled: see `Task.settleModel`. */
  constructor(task: Task, model: LearnedCloth) {
    this.cloth = model.copy();
    this.task = task;
    this.settled = model.positions.slice();
  }

  advance(poses: Float64Array): void {
    this.cloth.batchOfOne.advance(poses);
  }

  /** Another material sags otherwise even in its target shape. That is no error, so it is taken off. */
  see(markers: Float64Array): void {
    const { task, settled } = this;
    const offsets = (this.offsets ??= task.markers.flatMap((vertex) =>
      subtract(positionOf(task.targetShape(), vertex), positionOf(settled, vertex)),
    ));
    this.cloth.observe(
      markers.map((part, at) => part - offsets[at]),
      { vertices: task.markers, noise: MARKER_NOISE },
    );
  }
}
