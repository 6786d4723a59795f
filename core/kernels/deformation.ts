import { type Spokes, spokeTable } from './link-table.ts';
import type { Workspace } from './workspace.ts';

/** A vertex's deformation gradient is Σ edge · spokeᵀ + unit normal · normalWeightᵀ. */
export interface DeformationFit {
  readonly triangles: ArrayLike<number>;
  readonly spokes: Spokes;
  readonly normalWeights: ArrayLike<number>;
}

/** Fits and splits each vertex's deformation gradient. */
export class DeformationKernel {
  private readonly workspace: Workspace;
  private readonly vertexCount: number;
  private readonly description: number;

  constructor(workspace: Workspace, { triangles, spokes, normalWeights }: DeformationFit) {
    this.workspace = workspace;
    this.vertexCount = spokes.starts.length - 1;
    this.description = workspace.table([
      this.vertexCount,
      triangles.length / 3,
      workspace.table(triangles),
      spokeTable(workspace, spokes, 1),
      workspace.address(workspace.copy(Float32Array, normalWeights)),
    ]);
  }

  /** From [frame, vertex, 3] to [frame, vertex, 9], with rotations of at most half a turn. */
  apply(positions: Float32Array, features: Float32Array): void {
    const { workspace, vertexCount } = this;
    const arrays = [
      workspace.address(positions),
      workspace.address(features, 3 * positions.length),
    ];
    const frames = positions.length / (3 * vertexCount);
    workspace.runTasks('deformationFrame', [this.description, ...arrays], frames, 16 * vertexCount);
  }
}
