import { rowWords, type SubstitutionRow } from './inverse-acap.ts';
import { floatBits } from './link-table.ts';
import type { Workspace } from './workspace.ts';

export interface EdgeSystem {
  readonly vertexCount: number;
  /** [edge, 2] vertices, and [edge, 2] the least and the most length. */
  readonly edges: Uint32Array;
  readonly lengths: Float32Array;
  readonly pins: readonly number[];
  readonly tie: number;
  /** Both triangular solves with the graph's Laplacian plus `tie`, for all vertices but the pins. */
  readonly solveRows: readonly SubstitutionRow[];
}

/** Draws a shape's edges towards their lengths, and keeps it near where it was. */
export class EdgeProjectionKernel {
  private readonly workspace: Workspace;
  private readonly description: number;
  private readonly work: Float32Array;

  constructor(workspace: Workspace, system: EdgeSystem) {
    const { vertexCount, edges, lengths, pins, tie, solveRows } = system;
    const records = Int32Array.from({ length: 2 * edges.length }, (_, at) => {
      const entry = 2 * (at >> 2) + (at & 1);
      return at & 2 ? floatBits(lengths[entry]) : 16 * edges[entry];
    });
    const bounds = (words: ArrayLike<number>): number[] => {
      const first = workspace.table(words);
      return [first, first + 4 * words.length];
    };
    this.workspace = workspace;
    this.work = workspace.reserve(Float32Array, 8 * vertexCount);
    this.description = workspace.table([
      vertexCount,
      ...bounds(records),
      ...bounds(pins.map((vertex) => 16 * vertex)),
      ...bounds(solveRows.flatMap(rowWords)),
      floatBits(tie),
    ]);
  }

  /** Starts from decoded + share · correction. All are [vertex, 3]. */
  apply(
    decoded: Float32Array,
    correction: Float32Array,
    { share, passes }: { share: number; passes: number },
    out: Float32Array,
  ): void {
    const { workspace, work } = this;
    const [from, start, to] = [decoded, correction, out].map((shape) =>
      workspace.address(shape, (3 * work.length) / 8),
    );
    workspace.kernels.restoreLengths(
      this.description,
      from,
      start,
      share,
      passes,
      to,
      work.byteOffset,
    );
  }
}
