import type { TriangleTree } from '../kernels/box-trees.ts';
import { medianSplitTree } from './median-split-tree.ts';
import { type TriangleMesh, triangleCount } from './triangle-mesh.ts';

/** Takes two triangles whose boxes overlap. It returns true to end the search. */
type PairVisitor = (first: number, second: number) => boolean;

function overlap(a: Float64Array, atA: number, b: Float64Array, atB: number): boolean {
  return (
    a[atA] <= b[atB + 3] &&
    b[atB] <= a[atA + 3] &&
    a[atA + 1] <= b[atB + 4] &&
    b[atB + 1] <= a[atA + 4] &&
    a[atA + 2] <= b[atB + 5] &&
    b[atB + 2] <= a[atA + 5]
  );
}

/** A bounding volume hierarchy over a mesh's triangles, which can follow the mesh as it moves. */
export class BoxTree {
  readonly triangles: Uint32Array;
  positions: Float64Array;
  /** [node, 6]: the least x, y and z, and then the greatest. Node 0 is the root. */
  readonly boxes: Float64Array;
  /** A node's second child, or ~triangle for a leaf. The first child is the next node. */
  private readonly links: Int32Array;
  /** The stack of `somePair`: two nodes for each level of two balanced trees. */
  private readonly pending = new Int32Array(128);

  constructor(mesh: TriangleMesh) {
    this.triangles = mesh.triangles;
    this.positions = mesh.positions;
    this.links = new Int32Array(2 * triangleCount(mesh) - 1);
    this.boxes = new Float64Array(6 * this.links.length);
    const link = (tree: TriangleTree, node: number): number => {
      this.links[node] = typeof tree === 'number' ? ~tree : link(tree[0], node + 1);
      return typeof tree === 'number' ? node + 1 : link(tree[1], this.links[node]);
    };
    link(medianSplitTree(mesh), 0);
    this.refit(mesh.positions);
  }

  /** It keeps `positions`, and does not copy them. */
  refit(positions: Float64Array): void {
    const { boxes, links, triangles } = this;
    this.positions = positions;
    for (let node = links.length - 1; node >= 0; node--) {
      const link = links[node];
      for (let axis = 0, at = 6 * node; axis < 3; axis++, at++) {
        if (link >= 0) {
          boxes[at] = Math.min(boxes[at + 6], boxes[6 * link + axis]);
          boxes[at + 3] = Math.max(boxes[at + 9], boxes[6 * link + axis + 3]);
          continue;
        }
        const a = positions[3 * triangles[3 * ~link] + axis];
        const b = positions[3 * triangles[3 * ~link + 1] + axis];
        const c = positions[3 * triangles[3 * ~link + 2] + axis];
        boxes[at] = Math.min(a, b, c);
        boxes[at + 3] = Math.max(a, b, c);
      }
    }
  }

  /** Visits each pair of its own triangles once. */
  someOwnPair(visit: PairVisitor): boolean {
    return this.links.some((link, node) => link >= 0 && this.somePair(this, visit, node + 1, link));
  }

  /** Visits the pairs of one of its triangles and one of the other tree's, below these two nodes. */
  somePair(other: BoxTree, visit: PairVisitor, root: number = 0, otherRoot: number = 0): boolean {
    const { links, boxes, pending } = this;
    const { links: otherLinks, boxes: otherBoxes } = other;
    let node = root;
    let otherNode = otherRoot;
    let size = 0;
    for (;;) {
      if (overlap(boxes, 6 * node, otherBoxes, 6 * otherNode)) {
        const link = links[node];
        const otherLink = otherLinks[otherNode];
        if (link >= 0 || otherLink >= 0) {
          // The larger subtree is divided: its first child now, and its second later.
          const dividesOwn = otherLink < 0 || (link >= 0 && link - node > otherLink - otherNode);
          pending[size++] = dividesOwn ? link : node;
          pending[size++] = dividesOwn ? otherNode : otherLink;
          if (dividesOwn) node++;
          else otherNode++;
          continue;
        }
        if (visit(~link, ~otherLink)) return true;
      }
      if (size === 0) return false;
      otherNode = pending[--size];
      node = pending[--size];
    }
  }

  /** Visits the triangles whose boxes overlap this one, which is laid out as a row of `boxes`. */
  someInBox(box: Float64Array, visit: (triangle: number) => boolean, node: number = 0): boolean {
    if (!overlap(this.boxes, 6 * node, box, 0)) return false;
    const link = this.links[node];
    if (link < 0) return visit(~link);
    return this.someInBox(box, visit, node + 1) || this.someInBox(box, visit, link);
  }
}
