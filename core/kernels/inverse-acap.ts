import { floatBits, type Spokes, spokeTable } from './link-table.ts';
import { PLACEMENT_SIZE, type Reconstruction } from './placement.ts';
import type { TaskKernel } from './task-queue.ts';
import type { Workspace } from './workspace.ts';

/** One step of a substitution: x[vertex] = (x[vertex] − Σ coefficient · x[known]) / pivot. */
export interface SubstitutionRow {
  readonly vertex: number;
  readonly pivot: number;
  readonly known: readonly number[];
  readonly coefficients: readonly number[];
}

export interface PoissonSystem {
  /** Half of each edge's weight, times its rest vector from the neighbour. */
  readonly spokes: Spokes;
  readonly pins: readonly number[];
  /** Move the pins' columns to the right-hand side. */
  readonly pinRows: readonly SubstitutionRow[];
  /** Both triangular solves. */
  readonly solveRows: readonly SubstitutionRow[];
}

/** From features [frame, vertex, 9] and boundary conditions to positions [frame, vertex, 3]. */
export class InverseAcapKernel implements Reconstruction {
  private readonly workspace: Workspace;
  private readonly vertexCount: number;
  private readonly anchoringSize: number;
  private readonly description: number;

  constructor(workspace: Workspace, { spokes, pins, pinRows, solveRows }: PoissonSystem) {
    this.workspace = workspace;
    this.vertexCount = spokes.starts.length - 1;
    this.anchoringSize = PLACEMENT_SIZE + 3 * pins.length;
    const [pulls, solves] = [pinRows.flatMap(rowWords), solveRows.flatMap(rowWords)];
    const stream = workspace.table(pulls.concat(solves));
    this.description = workspace.table([
      this.vertexCount,
      spokeTable(workspace, spokes, 16),
      pins.length,
      workspace.table(pins.map((vertex) => 16 * vertex)),
      stream,
      stream + 4 * pulls.length,
      stream + 4 * (pulls.length + solves.length),
    ]);
  }

  apply(features: Float32Array, boundaryConditions: Float32Array, positions: Float32Array): void {
    const out = this.workspace.address(positions, features.length / 3);
    this.run('inverseAcapFrame', features, boundaryConditions, [out]);
  }

  backward(
    features: Float32Array,
    boundaryConditions: Float32Array,
    upstream: Float32Array,
    downstream: Float32Array,
  ): void {
    this.run('inverseAcapFrameBackward', features, boundaryConditions, [
      this.workspace.address(upstream, features.length / 3),
      this.workspace.address(downstream, features.length),
    ]);
  }

  private run(
    kernel: TaskKernel,
    features: Float32Array,
    boundaryConditions: Float32Array,
    rest: number[],
  ): void {
    const { workspace, vertexCount } = this;
    const frames = features.length / (9 * vertexCount);
    const inputs = [
      workspace.address(features),
      workspace.address(boundaryConditions, frames * this.anchoringSize),
    ];
    const scratch = workspace.kernels.inverseAcapScratchSize(vertexCount);
    workspace.runTasks(kernel, [this.description, ...inputs, ...rest], frames, scratch);
  }
}

/** A row as the stream of assembly/triangular.ts has it. */
export function rowWords({ vertex, pivot, known, coefficients }: SubstitutionRow): number[] {
  const entries = known.flatMap((other, at) => [16 * other, floatBits(coefficients[at])]);
  while (entries.length % 8 !== 0) entries.unshift(entries[0], 0);
  return [16 * vertex, floatBits(1 / pivot), 16 + 4 * entries.length, 0, ...entries];
}
