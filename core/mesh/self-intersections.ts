import type { TriangleTree } from '../kernels/collision-detector.ts';
import { cross, dot, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import { type BoundingBox, boundingBox } from './measure.ts';
import { medianSplitTree } from './median-split-tree.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

interface Node extends BoundingBox {
  readonly children: Node[];
  /** In a leaf, the triangle's vertices. */
  readonly vertices: number[];
}

/** Where the segment from p to q passes through the triangle, if it does. */
function crossing(p: Vector3, q: Vector3, [a, b, c]: Vector3[]): Vector3 | undefined {
  const normal = cross(subtract(b, a), subtract(c, a));
  const [fromP, fromQ] = [p, q].map((end) => dot(normal, subtract(end, a)));
  if (!(fromP * fromQ < -1e-18 * dot(normal, normal))) return undefined;
  const point = p.map(
    (part, axis) => part + ((q[axis] - part) * fromP) / (fromP - fromQ),
  ) as Vector3;
  const isInside = [a, b, c].every(
    (corner, at, all) =>
      dot(normal, cross(subtract(all[(at + 1) % 3], corner), subtract(point, corner))) >= 0,
  );
  return isInside ? point : undefined;
}

/** The points at which an edge of the mesh passes through one of its triangles, at most `most` of them. */
export function selfIntersections(mesh: TriangleMesh, most: number = 1000): Vector3[] {
  const pointsOf = (vertices: number[]): Vector3[] =>
    vertices.map((vertex) => positionOf(mesh.positions, vertex));
  const found = new Map<string, Vector3>();
  const pierce = (edges: number[], face: number[]): void =>
    edges.forEach((vertex, at) => {
      const ends = [vertex, edges[(at + 1) % 3]].sort((a, b) => a - b);
      if (ends.some((end) => face.includes(end))) return;
      const [p, q] = pointsOf(ends);
      const point = crossing(p, q, pointsOf(face));
      if (point) found.set(`${ends} ${face}`, point);
    });
  const compare = (a: Node, b: Node): void => {
    if (
      found.size >= most ||
      a.min.some((least, axis) => least > b.max[axis] || b.min[axis] > a.max[axis])
    )
      return;
    if (a.children.length > 0) return a.children.forEach((child) => compare(b, child));
    if (b.children.length > 0) return compare(b, a);
    pierce(a.vertices, b.vertices);
    pierce(b.vertices, a.vertices);
  };
  const search = (tree: TriangleTree): Node => {
    if (typeof tree === 'number') {
      const vertices = [...mesh.triangles.subarray(3 * tree, 3 * tree + 3)];
      return { ...boundingBox(pointsOf(vertices).flat()), children: [], vertices };
    }
    const children = tree.map(search);
    compare(children[0], children[1]);
    return {
      ...boundingBox(children.flatMap(({ min, max }) => [...min, ...max])),
      children,
      vertices: [],
    };
  };
  search(medianSplitTree(mesh));
  return [...found.values()].slice(0, most);
}
