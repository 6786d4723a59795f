import { floatBits } from './link-table.ts';
import type { Workspace } from './workspace.ts';

const [NODE_WORDS, PATH_WORDS, RECORD_WORDS] = [12, 20, 16];

/** A binary tree whose leaves are triangles, by their numbers. */
export type TriangleTree = number | readonly [TriangleTree, TriangleTree];

/** A vertex and a triangle, or two edges, that collide or end closer than they should. */
export interface Proximity {
  /** The same for the same two elements. */
  readonly key: number;
  readonly vertices: number[];
  /** Where they meet: Σ weight · position lies along `normal` while each is on its own side. */
  readonly weights: number[];
  readonly normal: number[];
  /** How far apart they should be, and are at the end; 0 if they collide on the way. */
  readonly gap: number;
  readonly distance: number;
}

export interface CollisionMesh {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  readonly tree: TriangleTree;
  /** The corners that own their vertex, and those that own the edge that starts at them. */
  readonly vertexOwners: ReadonlySet<number>;
  readonly edgeOwners: ReadonlySet<number>;
}

/** Continuous collision detection of a cloth with itself. */
export class CollisionDetector {
  private readonly workspace: Workspace;
  private readonly cornerCount: number;
  private readonly nodes: Int32Array;
  private readonly state: Int32Array;
  private readonly shapes: Float64Array[];
  private records: Float32Array;

  constructor(workspace: Workspace, mesh: CollisionMesh, thickness: number) {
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
      nodes[at + 11] = 64 * tree;
      for (let corner = 0; corner < 3; corner++) {
        nodes[at + 8 + corner] =
          workspace.address(paths) + 4 * PATH_WORDS * triangles[3 * tree + corner];
        if (vertexOwners.has(3 * tree + corner)) nodes[at + 11] += 1 << corner;
        if (edgeOwners.has(3 * tree + corner)) nodes[at + 11] += 8 << corner;
      }
      return at + NODE_WORDS;
    };
    write(mesh.tree, 0);
    this.workspace = workspace;
    this.cornerCount = triangles.length;
    this.nodes = nodes;
    this.state = workspace.copy(Int32Array, [
      workspace.address(paths),
      floatBits(thickness),
      0,
      0,
      0,
    ]);
    this.shapes = [0, 1].map(() => workspace.reserve(Float64Array, positions.length));
    this.records = workspace.reserve(Float32Array, 256 * RECORD_WORDS);
  }

  /** Every vertex is taken to move along a straight line. */
  proximities(from: ArrayLike<number>, to: ArrayLike<number>): Proximity[] {
    const { workspace, nodes, state, shapes, records } = this;
    shapes[0].set(from);
    shapes[1].set(to);
    state.set([workspace.address(records), records.length / RECORD_WORDS], 2);
    const [tree, start, end] = [nodes, ...shapes].map((array) => workspace.address(array));
    const count = workspace.kernels.findProximities(
      workspace.address(state),
      tree,
      nodes.length / NODE_WORDS,
      from.length / 3,
      start,
      end,
    );
    if (count * RECORD_WORDS > records.length) {
      workspace.free(records);
      this.records = workspace.reserve(Float32Array, 2 * count * RECORD_WORDS);
      return this.proximities(from, to);
    }
    const words = new Int32Array(records.buffer, records.byteOffset, records.length);
    const found: Proximity[] = [];
    for (let at = 0; at < count * RECORD_WORDS; at += RECORD_WORDS) {
      found.push({
        key: words[at + 14] * this.cornerCount + words[at + 15],
        vertices: [words[at], words[at + 1], words[at + 2], words[at + 3]],
        weights: [records[at + 4], records[at + 5], records[at + 6], records[at + 7]],
        normal: [records[at + 8], records[at + 9], records[at + 10]],
        gap: records[at + 12],
        distance: records[at + 13],
      });
    }
    return found;
  }
}
