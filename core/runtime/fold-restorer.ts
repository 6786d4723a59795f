// A learned shape is the mean of the shapes that the cloth may have, so it is smoother and shorter
// than any of them. Giving its edges their lengths back makes it buckle, which deepens its folds.
import { EdgeProjectionKernel, type EdgeSystem } from '../kernels/edge-projection.ts';
import { combine } from '../kernels/elementwise.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { nestedDissection } from '../linalg/nested-dissection.ts';
import { choleskyRows, type SparseMatrix } from '../linalg/sparse-cholesky.ts';
import { meshEdges, vertexNeighbours } from '../mesh/topology.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { HeldCloth } from '../scene/grasps/grasp-poses.ts';
import type { FoldSettings } from './model.ts';

/** [vertex, 3] each: how far the finished frame is from the decoded one. */
export interface Correction {
  readonly before: Float32Array;
  /** Restoring a frame writes it. */
  readonly after: Float32Array;
}

/** A grasp's vertices stay as they were decoded even while it is open, so that one factor serves always. */
export function foldMatrix(
  { mesh, grasps }: HeldCloth,
  { tie }: FoldSettings,
): { matrix: SparseMatrix; pins: number[]; free: number[] } {
  const graph = vertexNeighbours(mesh);
  const count = vertexCount(mesh);
  const pins = grasps.flatMap((grasp) => grasp.vertices);
  const pinned = new Set(pins);
  const free = [...Array(count).keys()].filter((vertex) => !pinned.has(vertex));
  const matrix = {
    graph,
    diagonal: Float64Array.from(
      { length: count },
      (_, vertex) => graph.starts[vertex + 1] - graph.starts[vertex] + tie,
    ),
    offDiagonal: new Float64Array(graph.neighbours.length).fill(-1),
  };
  return { matrix, pins, free };
}

export function foldSystem(cloth: HeldCloth, settings: FoldSettings): EdgeSystem {
  const [{ mesh }, { lengths, tie }] = [cloth, settings];
  const { matrix, pins, free } = foldMatrix(cloth, settings);
  const { order } = nestedDissection(matrix.graph, mesh.positions, free, 2);
  const solveRows = choleskyRows(matrix, order);
  return { vertexCount: vertexCount(mesh), edges: meshEdges(mesh), lengths, pins, tie, solveRows };
}

export class FoldRestorer {
  private readonly workspace: Workspace;
  private readonly cloth: HeldCloth;
  private readonly settings: FoldSettings;
  /** A planner may never need it, so it is factored on first use. */
  private kernel?: EdgeProjectionKernel;

  constructor(workspace: Workspace, cloth: HeldCloth, settings: FoldSettings) {
    this.workspace = workspace;
    this.cloth = cloth;
    this.settings = settings;
  }

  /** Changes a decoded frame in place. What `finish` then does to it counts as part of the correction. */
  restore(positions: Float32Array, { before, after }: Correction, finish: () => void): void {
    const { workspace, settings } = this;
    this.kernel ??= new EdgeProjectionKernel(workspace, foldSystem(this.cloth, settings));
    const [decoded, result] = [positions, before].map((one) => workspace.copy(Float32Array, one));
    this.kernel.apply(decoded, result, { share: settings.memory, passes: settings.passes }, result);
    positions.set(result);
    finish();
    result.set(positions);
    combine(workspace, 1, result, -1, decoded, result);
    after.set(result);
    workspace.free(decoded, result);
  }
}
