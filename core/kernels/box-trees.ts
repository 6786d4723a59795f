import { floatBits } from './link-table.ts';
import type { Workspace } from './workspace.ts';

const [NODE_WORDS, PATH_WORDS] = [16, 24];

/** A binary tree whose leaves are triangles, by their numbers. */
export type TriangleTree = number | readonly [TriangleTree, TriangleTree];

/** A triangle with two equal corners is a segment, and one with three is a point. */
export interface CollisionMesh {
  readonly positions: Float64Array;
  /** [vertex, 3], of unit length or zero. Only a cloth needs them. */
  readonly normals?: ArrayLike<number>;
  readonly triangles: Uint32Array;
  readonly tree: TriangleTree;
  /** The corners that own their vertex, and those that own the edge that starts at them. */
  readonly vertexOwners: ReadonlySet<number>;
  readonly edgeOwners: ReadonlySet<number>;
  /** False where only its vertices and edges are met. */
  readonly hasFaces: boolean;
}

interface Leaf {
  readonly name: number;
  /** The addresses of its vertices' paths. */
  readonly paths: readonly number[];
}

type Branch = Leaf | [Branch, Branch];

function joined(branches: readonly (Branch | undefined)[]): Branch | undefined {
  return branches.reduce((all, one) => (all && one ? [all, one] : (all ?? one)), undefined);
}

function sizeOf(branch: Branch): number {
  return Array.isArray(branch) ? 1 + sizeOf(branch[0]) + sizeOf(branch[1]) : 1;
}

/** A tree of boxes around one kind of element, as assembly/box-tree.ts lays it out. */
export class ElementTree {
  readonly root: number;
  private readonly workspace: Workspace;
  private readonly nodeCount: number;

  constructor(workspace: Workspace, top: Branch) {
    this.workspace = workspace;
    this.nodeCount = sizeOf(top);
    const nodes = workspace.zeros(Int32Array, NODE_WORDS * (this.nodeCount + 1));
    this.root = workspace.address(nodes);
    const empty = NODE_WORDS * this.nodeCount;
    // A box that is not a number overlaps nothing.
    nodes.fill(floatBits(NaN), empty, empty + 8);
    const write = (branch: Branch, at: number): number => {
      if (Array.isArray(branch)) {
        const second = write(branch[0], at + NODE_WORDS);
        nodes.set([this.root + 4 * (at + NODE_WORDS), this.root + 4 * second], at + 8);
        return write(branch[1], second);
      }
      const { name, paths } = branch;
      nodes.fill(paths[paths.length - 1], at + 12, at + NODE_WORDS);
      nodes.set([this.root + 4 * at, this.root + 4 * empty, 1, name, ...paths], at + 8);
      return at + NODE_WORDS;
    };
    write(top, 0);
  }

  /** Fits the boxes to the paths that were last traced. */
  refit(): void {
    this.workspace.kernels.refitTree(this.root, this.nodeCount);
  }
}

/** The paths of a mesh's vertices, and a tree for each kind of element that it has. */
export class BoxTrees {
  readonly paths: Float32Array;
  readonly vertices?: ElementTree;
  readonly edges?: ElementTree;
  readonly faces?: ElementTree;
  private readonly workspace: Workspace;

  constructor(workspace: Workspace, mesh: CollisionMesh) {
    const { positions, normals, triangles, vertexOwners, edgeOwners, hasFaces } = mesh;
    const paths = workspace.zeros(Float32Array, (PATH_WORDS * positions.length) / 3);
    positions.forEach((value, at) => {
      const word = PATH_WORDS * Math.floor(at / 3) + (at % 3);
      paths[word + 8] = value - positions[at % 3];
      paths[word + 12] = normals?.[at] ?? 0;
    });
    // An element is named by a corner, and has the vertices from there on around the triangle.
    const treeOf = (
      size: number,
      isOwner: (corner: number) => boolean,
    ): ElementTree | undefined => {
      const leaf = (name: number): Leaf => ({
        name,
        paths: Array.from({ length: size }, (_, step) => {
          const vertex = triangles[name - (name % 3) + ((name + step) % 3)];
          return workspace.address(paths) + 4 * PATH_WORDS * vertex;
        }),
      });
      const branchOf = (tree: TriangleTree): Branch | undefined =>
        joined(
          typeof tree === 'number'
            ? [3 * tree, 3 * tree + 1, 3 * tree + 2].filter(isOwner).map(leaf)
            : tree.map(branchOf),
        );
      const top = branchOf(mesh.tree);
      return top && new ElementTree(workspace, top);
    };
    this.workspace = workspace;
    this.paths = paths;
    this.vertices = treeOf(1, (corner) => vertexOwners.has(corner));
    this.edges = treeOf(2, (corner) => edgeOwners.has(corner));
    this.faces = treeOf(3, (corner) => hasFaces && corner % 3 === 0);
  }

  /** As `tracePaths` of assembly/box-tree.ts. */
  trace(from: Float64Array, to: Float64Array, padding: number, isRelative: boolean): void {
    const { workspace } = this;
    const [paths, start, end] = [this.paths, from, to].map((array) => workspace.address(array));
    workspace.kernels.tracePaths(paths, from.length / 3, start, end, padding, Number(isRelative));
  }
}
