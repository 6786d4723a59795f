import { floatBits } from './link-table.ts';
import type { Workspace } from './workspace.ts';

const [NODE_WORDS, PATH_WORDS, RECORD_WORDS] = [12, 20, 20];
const [IS_FACE, FIRST_EDGE, FLAG_BITS] = [64, 8, 128];

/** A binary tree whose leaves are triangles, by their numbers. */
export type TriangleTree = number | readonly [TriangleTree, TriangleTree];

/** A triangle with two equal corners is a segment, and one with three is a point. */
export interface CollisionMesh {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  readonly tree: TriangleTree;
  /** The corners that own their vertex, and those that own the edge that starts at them. */
  readonly vertexOwners: ReadonlySet<number>;
  readonly edgeOwners: ReadonlySet<number>;
  /** False where only its vertices and edges are met. */
  readonly hasFaces: boolean;
}

/** All in metres. */
export interface Clearance {
  /** Distances count from this far outside the other mesh. */
  readonly radius: number;
  readonly gap: number;
  /** Pairs that end within the gap and this much more are reported too. */
  readonly margin: number;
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

  /** The same for the same two elements. */
  get key(): number {
    return this.words[this.at + 18] * 2 ** 24 + this.words[this.at + 19];
  }
}

/** A mesh's vertices and its tree of boxes, as the kernels lay them out. */
export class BoxTree {
  readonly paths: Float32Array;
  readonly nodes: Int32Array;

  constructor(workspace: Workspace, mesh: CollisionMesh) {
    const { positions, triangles, vertexOwners, edgeOwners } = mesh;
    const paths = workspace.zeros(Float32Array, (PATH_WORDS * positions.length) / 3);
    positions.forEach(
      (value, at) =>
        (paths[PATH_WORDS * Math.floor(at / 3) + 8 + (at % 3)] = value - positions[at % 3]),
    );
    const nodes = workspace.zeros(Int32Array, NODE_WORDS * ((2 * triangles.length) / 3 - 1));
    const write = (tree: TriangleTree, at: number): number => {
      if (typeof tree !== 'number') {
        const second = write(tree[0], at + NODE_WORDS);
        nodes[at + 9] = workspace.address(nodes) + 4 * second;
        return write(tree[1], second);
      }
      nodes[at + 11] = FLAG_BITS * tree + (mesh.hasFaces ? IS_FACE : 0);
      for (let corner = 0; corner < 3; corner++) {
        nodes[at + 8 + corner] =
          workspace.address(paths) + 4 * PATH_WORDS * triangles[3 * tree + corner];
        if (vertexOwners.has(3 * tree + corner)) nodes[at + 11] += 1 << corner;
        if (edgeOwners.has(3 * tree + corner)) nodes[at + 11] += FIRST_EDGE << corner;
      }
      return at + NODE_WORDS;
    };
    write(mesh.tree, 0);
    this.paths = paths;
    this.nodes = nodes;
  }
}

/** Continuous collision detection of a cloth, whose every vertex is taken to move along a straight line. */
export class CollisionDetector {
  private readonly workspace: Workspace;
  private readonly cloth: BoxTree;
  private readonly search: Int32Array;
  private readonly shapes: Float64Array[];
  private records: Float32Array;

  constructor(workspace: Workspace, mesh: CollisionMesh) {
    this.workspace = workspace;
    this.cloth = new BoxTree(workspace, mesh);
    this.search = workspace.zeros(Int32Array, 8);
    this.shapes = [0, 1].map(() => workspace.reserve(Float64Array, mesh.positions.length));
    this.records = workspace.reserve(Float32Array, 256 * RECORD_WORDS);
  }

  /** Prepares a mesh that stands still, for `find`. */
  fixedTree(mesh: CollisionMesh, { radius }: Clearance): BoxTree {
    const { workspace } = this;
    const tree = new BoxTree(workspace, mesh);
    const positions = workspace.copy(Float64Array, mesh.positions);
    this.fit(tree, positions, positions, radius, false);
    workspace.free(positions);
    return tree;
  }

  /** With `fixed`, in whose frame the shapes then are, or else of the cloth with itself. */
  find(
    from: ArrayLike<number>,
    to: ArrayLike<number>,
    clearance: Clearance,
    fixed?: BoxTree,
  ): Proximities {
    const { workspace, cloth, search, shapes } = this;
    const { radius, gap, margin } = clearance;
    shapes[0].set(from);
    shapes[1].set(to);
    this.fit(cloth, shapes[0], shapes[1], (gap + margin) / (fixed ? 1 : 2), !fixed);
    const paths = workspace.address(cloth.paths);
    search.set([paths, paths + cloth.paths.byteLength, ...[radius, gap, margin].map(floatBits)]);
    for (;;) {
      const { records } = this;
      search.set([workspace.address(records), records.length / RECORD_WORDS], 5);
      const count = workspace.kernels.findProximities(
        workspace.address(search),
        workspace.address(cloth.nodes),
        cloth.nodes.length / NODE_WORDS,
        fixed ? workspace.address(fixed.nodes) : 0,
      );
      if (count * RECORD_WORDS <= records.length) return new Proximities(records, count);
      workspace.free(records);
      this.records = workspace.reserve(Float32Array, 2 * count * RECORD_WORDS);
    }
  }

  private fit(
    { paths, nodes }: BoxTree,
    from: Float64Array,
    to: Float64Array,
    padding: number,
    isRelative: boolean,
  ): void {
    const { workspace } = this;
    const [pathsAt, fromAt, toAt] = [paths, from, to].map((array) => workspace.address(array));
    workspace.kernels.tracePaths(
      pathsAt,
      from.length / 3,
      fromAt,
      toAt,
      padding,
      Number(isRelative),
    );
    workspace.kernels.refitTree(workspace.address(nodes), nodes.length / NODE_WORDS);
  }
}
