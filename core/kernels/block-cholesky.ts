import {
  type FactorPattern,
  splitInHalves,
  type Supernode,
  supernodeOfRanks,
  TRUNK,
} from './factor-pattern.ts';
import type { Workspace } from './workspace.ts';

const [BLOCK_BYTES, ENTRY_BYTES] = [48, 16];

/** The addresses of one piece of memory for each supernode. */
interface Layout {
  readonly starts: number[];
  /** The start and the end of each part. */
  readonly bounds: number[][];
  /** From the trunk to the second half's copy of it. */
  readonly toCopy: number;
}

/**
 * A sparse symmetric matrix with a 3 × 3 block for each pair of coupled vertices, and its Cholesky
 * factor in the same storage. It is float32: good for a preconditioner, not for an exact answer.
 * Its work comes in two halves, so that a second thread can take one and change no result.
 */
export class BlockCholesky {
  private readonly workspace: Workspace;
  private readonly supernodes: readonly Supernode[];
  private readonly rankOf: Int32Array;
  private readonly supernodeOf: Int32Array;
  private readonly partOf: number[];
  private readonly panels: Layout;
  private readonly entries: Layout;
  private readonly parts: number;

  constructor(workspace: Workspace, vertexCount: number, pattern: FactorPattern) {
    const { order, supernodes } = pattern;
    this.workspace = workspace;
    this.supernodes = supernodes;
    this.rankOf = new Int32Array(vertexCount).fill(-1);
    order.forEach((vertex, rank) => (this.rankOf[vertex] = rank));
    this.supernodeOf = supernodeOfRanks(pattern);
    this.partOf = splitInHalves(pattern);
    this.panels = this.layOut(({ width, rows }) => width * rows.length * BLOCK_BYTES);
    this.entries = this.layOut(({ width }) => width * ENTRY_BYTES);
    this.parts = workspace.table([0, 1, TRUNK].flatMap((part) => this.describePart(part, order)));
  }

  /**
   * For the wrappers in this folder: the block of each ordered pair of each element's vertices, or 0
   * if this half does not fill it. The first half fills the trunk too.
   */
  blocksOf(vertices: ArrayLike<number>, arity: number, half: number): Int32Array {
    const blocks = this.workspace.zeros(Int32Array, vertices.length * arity);
    for (let at = 0; at < blocks.length; at++) {
      const slot = Math.floor(at / arity);
      const row = this.rankOf[vertices[slot]];
      const column = this.rankOf[vertices[slot - (slot % arity) + (at % arity)]];
      if (column < 0 || row < column) continue;
      const owner = this.supernodeOf[column];
      if (this.partOf[owner] % TRUNK !== half) continue;
      blocks[at] = this.rowAddress(owner, row) + this.columnOffset(column);
    }
    return blocks;
  }

  clear(): void {
    this.workspace.runTasks('clearHalf', [this.parts], 2);
  }

  /** Factors the matrix with its diagonal scaled by 1 + `stiffening`. False if that is indefinite. */
  factor(stiffening: number): boolean {
    this.workspace.runTasks('factorHalf', [this.parts, stiffening], 2);
    return this.workspace.kernels.factorTrunk(this.parts) === 1;
  }

  /** Solves in place, for [vertex, 3]. Vertices that take no part keep their values. */
  solve(values: Float64Array): void {
    const { workspace, parts } = this;
    const address = workspace.address(values, 3 * this.rankOf.length);
    workspace.runTasks('solveHalfForward', [parts, address], 2);
    workspace.kernels.solveTrunk(parts, address);
    workspace.runTasks('solveHalfBackward', [parts, address], 2);
  }

  private nodesOf(part: number): number[] {
    return [...this.partOf.keys()].filter((index) => this.partOf[index] === part);
  }

  /** In the order: first half, trunk, second half, the trunk's copy. */
  private layOut(bytesOf: (node: Supernode) => number): Layout {
    const { workspace, supernodes } = this;
    const [offsets, bounds]: [number[], number[][]] = [[], []];
    let size = 0;
    for (const part of [0, TRUNK, 1]) {
      const start = size;
      for (const index of this.nodesOf(part)) {
        offsets[index] = size;
        size += bytesOf(supernodes[index]);
      }
      bounds[part] = [start, size];
    }
    const [trunk, trunkEnd] = bounds[TRUNK];
    const base = workspace.address(workspace.zeros(Int8Array, size + trunkEnd - trunk));
    const place = (list: number[]): number[] => list.map((offset) => base + offset);
    return { starts: place(offsets), bounds: bounds.map(place), toCopy: size - trunk };
  }

  /** The fields of the kernel's Part. */
  private describePart(part: number, order: Int32Array): number[] {
    const { workspace, panels, entries } = this;
    const indices = this.nodesOf(part);
    const records = indices.flatMap((index) => this.describeNode(index));
    const nodes = workspace.table(records);
    const unknowns = indices.flatMap((index) => {
      const { width, rows } = this.supernodes[index];
      return [...rows.subarray(0, width)].flatMap((rank) => [
        order[rank],
        this.rowAddress(index, rank) + this.columnOffset(rank),
      ]);
    });
    const ends = [...panels.bounds[part], ...entries.bounds[part]];
    return [nodes, nodes + 4 * records.length, ...ends, workspace.table(unknowns), 0];
  }

  /** The fields of the kernel's Supernode. */
  private describeNode(index: number): number[] {
    const { workspace, supernodes, supernodeOf, partOf, panels, entries } = this;
    const { width, rows } = supernodes[index];
    const takesCopy = (owner: number): boolean => partOf[index] === 1 && partOf[owner] === TRUNK;
    const targets: number[] = [];
    let list = 0;
    rows.forEach((column, at) => {
      const owner = supernodeOf[column];
      const sameOwner = at > 0 && owner === supernodeOf[rows[at - 1]];
      list = sameOwner
        ? list + 4
        : workspace.table(rows.slice(at).map((row) => this.rowAddress(owner, row)));
      targets.push(list, this.columnOffset(column) + (takesCopy(owner) ? panels.toCopy : 0));
    });
    const addresses = rows.map((row) => {
      const owner = supernodeOf[row];
      const start = entries.starts[owner] + (takesCopy(owner) ? entries.toCopy : 0);
      return start + ENTRY_BYTES * (row - supernodes[owner].first);
    });
    const tables = [addresses, targets].map((table) => workspace.table(table));
    return [width, rows.length, panels.starts[index], ...tables];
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
    return this.panels.starts[index] + low * width * BLOCK_BYTES;
  }
}
