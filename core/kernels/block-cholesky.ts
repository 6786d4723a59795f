import type { Workspace } from './workspace.ts';

/** Columns `first` to `first + width − 1` of a factor, which share their rows below the diagonal. */
export interface Supernode {
  readonly first: number;
  readonly width: number;
  /** Ascending, starting with its own columns. */
  readonly rows: Int32Array;
}

/** Where a sparse factor is not zero. Rows and columns are ranks: places in `order`. */
export interface FactorPattern {
  /** The vertices that take part, in the order of their elimination. */
  readonly order: Int32Array;
  readonly supernodes: readonly Supernode[];
}

const BLOCK_BYTES = 48;

/**
 * A sparse symmetric matrix with a 3 × 3 block for each pair of coupled vertices, and its Cholesky
 * factor in the same storage. It is float32: good for a preconditioner, not for an exact answer.
 */
export class BlockCholesky {
  private readonly workspace: Workspace;
  private readonly supernodes: readonly Supernode[];
  private readonly rankOf: Int32Array;
  private readonly supernodeOf: Int32Array;
  private readonly panels: number[] = [];
  private readonly values: Float32Array;
  private readonly order: Int32Array;
  private readonly solution: Float32Array;
  private readonly records: Int32Array;
  private readonly diagonal: Int32Array;

  constructor(workspace: Workspace, vertexCount: number, { order, supernodes }: FactorPattern) {
    this.workspace = workspace;
    this.supernodes = supernodes;
    this.order = workspace.copy(Int32Array, order);
    this.solution = workspace.zeros(Float32Array, 4 * order.length);
    this.rankOf = new Int32Array(vertexCount).fill(-1);
    order.forEach((vertex, rank) => (this.rankOf[vertex] = rank));
    this.supernodeOf = new Int32Array(order.length);
    const blocks = supernodes.reduce((sum, { width, rows }) => sum + width * rows.length, 0);
    this.values = workspace.zeros(Float32Array, (blocks * BLOCK_BYTES) / 4);
    let panel = workspace.address(this.values);
    supernodes.forEach(({ first, width, rows }, index) => {
      this.supernodeOf.fill(index, first, first + width);
      this.panels.push(panel);
      panel += width * rows.length * BLOCK_BYTES;
    });
    this.records = workspace.copy(
      Int32Array,
      supernodes.flatMap((node, index) => this.describe(node, index)),
    );
    this.diagonal = this.blocksOf(order, 1);
  }

  /** For the wrappers in this folder: the block of each ordered pair of each element's vertices. */
  blocksOf(vertices: ArrayLike<number>, arity: number): Int32Array {
    const blocks = this.workspace.zeros(Int32Array, vertices.length * arity);
    for (let at = 0; at < blocks.length; at++) {
      const slot = Math.floor(at / arity);
      const row = this.rankOf[vertices[slot]];
      const column = this.rankOf[vertices[slot - (slot % arity) + (at % arity)]];
      if (column < 0 || row < column) continue;
      blocks[at] = this.rowAddress(this.supernodeOf[column], row) + this.columnOffset(column);
    }
    return blocks;
  }

  clear(): void {
    this.values.fill(0);
  }

  /** Factors the matrix with its diagonal scaled by 1 + `stiffening`. False if that is indefinite. */
  factor(stiffening: number): boolean {
    const { workspace } = this;
    const { kernels } = workspace;
    kernels.stiffenDiagonal(workspace.address(this.diagonal), this.diagonal.length, stiffening);
    return kernels.factorBlocks(workspace.address(this.records), this.supernodes.length) === 1;
  }

  /** Solves in place, for [vertex, 3]. Vertices that take no part keep their values. */
  solve(values: Float64Array): void {
    const { workspace } = this;
    workspace.kernels.solveBlocks(
      workspace.address(this.records),
      this.supernodes.length,
      workspace.address(this.order),
      this.order.length,
      workspace.address(this.solution),
      workspace.address(values, 3 * this.rankOf.length),
    );
  }

  /** The fields of the kernel's Supernode. */
  private describe({ width, rows }: Supernode, index: number): number[] {
    const { workspace } = this;
    const targets: number[] = [];
    let list = 0;
    rows.forEach((column, at) => {
      const owner = this.supernodeOf[column];
      const sameOwner = at > 0 && owner === this.supernodeOf[rows[at - 1]];
      list = sameOwner
        ? list + 4
        : workspace.table(rows.slice(at).map((row) => this.rowAddress(owner, row)));
      targets.push(list, this.columnOffset(column));
    });
    const entries = rows.map((row) => workspace.address(this.solution) + 16 * row);
    return [
      width,
      rows.length,
      this.panels[index],
      workspace.table(entries),
      workspace.table(targets),
    ];
  }

  private columnOffset(column: number): number {
    return (column - this.supernodes[this.supernodeOf[column]].first) * BLOCK_BYTES;
  }

  private rowAddress(index: number, row: number): number {
    const { width, rows } = this.supernodes[index];
    let [low, high] = [0, rows.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    if (rows[low] !== row) throw new RangeError('A block lies outside the pattern of the factor.');
    return this.panels[index] + low * width * BLOCK_BYTES;
  }
}
