import type { TaskKernel } from './task-queue.ts';
import type { Workspace } from './workspace.ts';

/**
 * A frame's anchoring starts with the cosine and sine of a yaw and the x, y, z of an origin, which
 * lead from the grasps' frame to the world. The x, y, z of each anchor before that move follow.
 */
export const PLACEMENT_SIZE = 5;

/** The way from frames of features to world positions, [frame, vertex, 3]. */
export interface Reconstruction {
  apply(features: Float32Array, anchorings: Float32Array, positions: Float32Array): void;
  /** Takes the gradient with respect to the positions, `upstream`, back to the features. */
  backward(
    features: Float32Array,
    anchorings: Float32Array,
    upstream: Float32Array,
    downstream: Float32Array,
  ): void;
}

/** For features that are simply the positions in the grasps' frame. */
export class PlacementKernel implements Reconstruction {
  private readonly workspace: Workspace;
  private readonly vertexCount: number;
  private readonly anchors: Int32Array;

  constructor(workspace: Workspace, vertexCount: number, anchors: ArrayLike<number>) {
    this.workspace = workspace;
    this.vertexCount = vertexCount;
    this.anchors = workspace.copy(Int32Array, anchors);
  }

  apply(shapes: Float32Array, anchorings: Float32Array, positions: Float32Array): void {
    this.run('placeFrame', shapes, anchorings, positions);
  }

  backward(
    _: Float32Array,
    anchorings: Float32Array,
    upstream: Float32Array,
    downstream: Float32Array,
  ): void {
    this.run('placeFrameBackward', upstream, anchorings, downstream);
  }

  private run(
    kernel: TaskKernel,
    from: Float32Array,
    anchorings: Float32Array,
    to: Float32Array,
  ): void {
    const { workspace, vertexCount, anchors } = this;
    const frames = from.length / (3 * vertexCount);
    const args = [vertexCount, workspace.address(anchors), anchors.length, workspace.address(from)];
    args.push(workspace.address(anchorings, frames * (PLACEMENT_SIZE + 3 * anchors.length)));
    args.push(workspace.address(to, from.length));
    workspace.runTasks(kernel, args, frames);
  }
}
