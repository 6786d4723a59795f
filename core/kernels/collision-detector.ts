import { BoxTrees, type CollisionMesh, type ElementTree } from './box-trees.ts';
import { floatBits } from './link-table.ts';
import type { Workspace } from './workspace.ts';

const RECORD_WORDS = 20;
/** Enough for the pairs of leaves, and for the stack of trees that are hundreds of levels deep. */
const SCRATCH_BYTES = 16_384;

/** Distances are in metres. */
export interface Clearance {
  /** Distances count from this far outside the other mesh. */
  readonly radius: number;
  readonly gap: number;
  /** Pairs that end within the gap and this much more are reported too. */
  readonly margin: number;
  /**
   * Two edges that are closest at the end of one repeat what that vertex and a triangle say. With
   * this, they are reported only within this share of their gap.
   */
  readonly duplicateReach?: number;
}

/**
 * Pairs of a vertex and a triangle, or of two edges, that collide or end close. This is a view of
 * one pair after another, and the next search overwrites it.
 */
export class Proximities {
  readonly count: number;
  private readonly floats: Float32Array;
  private readonly words: Int32Array;
  private at = 0;

  constructor(records: Float32Array, count: number) {
    this.count = count;
    this.floats = records;
    this.words = new Int32Array(records.buffer, records.byteOffset, records.length);
  }

  select(index: number): void {
    this.at = index * RECORD_WORDS;
  }

  /** Only the pairs with these indices, which ascend. This view may not be used again. */
  only(indices: readonly number[]): Proximities {
    const { words } = this;
    indices.forEach((from, to) => {
      for (let word = 0; from !== to && word < RECORD_WORDS; word++)
        words[RECORD_WORDS * to + word] = words[RECORD_WORDS * from + word];
    });
    return new Proximities(this.floats, indices.length);
  }

  /** Of the cloth. A corner that is an obstacle's has the weight 0. */
  vertex(corner: number): number {
    return this.words[this.at + corner];
  }

  /** Where they meet: Σ weight · position + `fixedPart` lies along `normal` while each is on its own side. */
  weight(corner: number): number {
    return this.floats[this.at + 4 + corner];
  }

  normal(axis: number): number {
    return this.floats[this.at + 8 + axis];
  }

  fixedPart(axis: number): number {
    return this.floats[this.at + 12 + axis];
  }

  /** How far apart they should be. */
  get gap(): number {
    return this.floats[this.at + 11];
  }

  /** What was taken off the three distances. */
  get radius(): number {
    return this.floats[this.at + 15];
  }

  get startDistance(): number {
    return this.floats[this.at + 16];
  }

  /** 0 if they collide on the way. */
  get endDistance(): number {
    return this.floats[this.at + 17];
  }

  get areEdges(): boolean {
    return this.words[this.at + 18] % 3 === 0;
  }

  /** The same for the same two elements. */
  get key(): number {
    return this.words[this.at + 18] * 2 ** 24 + this.words[this.at + 19];
  }
}

/** Continuous collision detection of a cloth, whose every vertex is taken to move along a straight line. */
export class CollisionDetector {
  private readonly workspace: Workspace;
  private readonly cloth: BoxTrees;
  private readonly scratch: Int8Array;
  private readonly search: Int32Array;
  private readonly shapes: Float64Array[];
  private records: Float32Array;

  constructor(workspace: Workspace, mesh: CollisionMesh) {
    this.workspace = workspace;
    this.cloth = new BoxTrees(workspace, mesh);
    this.search = workspace.zeros(Int32Array, 9);
    this.scratch = workspace.reserve(Int8Array, SCRATCH_BYTES);
    this.shapes = [0, 1].map(() => workspace.reserve(Float64Array, mesh.positions.length));
    this.records = workspace.reserve(Float32Array, 256 * RECORD_WORDS);
  }

  /** Prepares a mesh that stands still, for `find`. */
  fixedTrees(mesh: CollisionMesh, { radius }: Clearance): BoxTrees {
    const { workspace } = this;
    const trees = new BoxTrees(workspace, mesh);
    const positions = workspace.copy(Float64Array, mesh.positions);
    trees.trace(positions, positions, radius, false);
    for (const tree of [trees.vertices, trees.edges, trees.faces]) tree?.refit();
    workspace.free(positions);
    return trees;
  }

  /** With `fixed`, in whose frame the shapes then are, or else of the cloth with itself. */
  find(
    from: ArrayLike<number>,
    to: ArrayLike<number>,
    clearance: Clearance,
    fixed?: BoxTrees,
  ): Proximities {
    const { workspace, cloth, search, shapes } = this;
    const { radius, gap, margin, duplicateReach = 0 } = clearance;
    shapes[0].set(from);
    shapes[1].set(to);
    cloth.trace(shapes[0], shapes[1], (gap + margin) / (fixed ? 1 : 2), !fixed);
    const other = fixed ?? cloth;
    if (other.faces) cloth.vertices?.refit();
    if (other.edges) cloth.edges?.refit();
    cloth.faces?.refit();
    const paths = workspace.address(cloth.paths);
    const distances = [radius, gap, margin, duplicateReach].map(floatBits);
    search.set([paths, paths + cloth.paths.byteLength, ...distances]);
    for (;;) {
      const { records } = this;
      search.set([workspace.address(records), records.length / RECORD_WORDS, 0], 6);
      this.searchTrees(cloth.vertices, other.faces, false);
      this.searchTrees(fixed?.vertices, cloth.faces, false);
      this.searchTrees(cloth.edges, other.edges, true);
      const count = search[8];
      if (count * RECORD_WORDS <= records.length) return new Proximities(records, count);
      workspace.free(records);
      this.records = workspace.reserve(Float32Array, 2 * count * RECORD_WORDS);
    }
  }

  private searchTrees(
    one: ElementTree | undefined,
    other: ElementTree | undefined,
    areEdges: boolean,
  ): void {
    if (!one || !other) return;
    const { workspace } = this;
    workspace.kernels.findProximities(
      workspace.address(this.search),
      Number(areEdges),
      one.root,
      other.root,
      workspace.address(this.scratch),
    );
  }
}
