import type { TaskKernel } from './task-queue.ts';
import type { Workspace } from './workspace.ts';

/**
 * A frame's boundary condition starts with the cosine and sine of a yaw and the x, y, z of an origin, which
 * lead from the grasps' frame to the world. The x, y, z of each pin before that move follow.
 */
export const PLACEMENT_SIZE = 5;

/** The way from frames of features to world positions, [frame, vertex, 3]. */
export interface Reconstruction {
  apply(features: Float32Array, boundaryConditions: Float32Array, positions: Float32Array): void;
  /** Takes the gradient with respect to the positions, `upstream`, back to the features. */
  backward(
    features: Float32Array,
    boundaryConditions: Float32Array,
    upstream: Float32Array,
    downstream: Float32Array,
  ): void;
}

/** For features that are simply the positions in the grasps' frame. */
export class PlacementKernel implements Reconstruction {
  private readonly workspace: Workspace;
  private readonly vertexCount: number;
  private readonly pins: Int32Array;

  constructor(workspace: Workspace, vertexCount: number, pins: ArrayLike<number>) {
    this.workspace = workspace;
    this.vertexCount = vertexCount;
    this.pins = workspace.copy(Int32Array, pins);
  }

  apply(shapes: Float32Array, boundaryConditions: Float32Array, positions: Float32Array): void {
    this.run('placeFrame', shapes, boundaryConditions, positions);
  }

  backward(
    _: Float32Array,
    boundaryConditions: Float32Array,
    upstream: Float32Array,
    downstream: Float32Array,
  ): void {
    this.run('placeFrameBackward', upstream, boundaryConditions, downstream);
  }

  private run(
    kernel: TaskKernel,
    from: Float32Array,
    boundaryConditions: Float32Array,
    to: Float32Array,
  ): void {
    const { workspace, vertexCount, pins } = this;
    const frames = from.length / (3 * vertexCount);
    const args = [vertexCount, workspace.address(pins), pins.length, workspace.address(from)];
    args.push(workspace.address(boundaryConditions, frames * (PLACEMENT_SIZE + 3 * pins.length)));
    args.push(workspace.address(to, from.length));
    workspace.runTasks(kernel, args, frames);
  }
}
