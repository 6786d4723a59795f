import type { Vector3 } from '../linalg/vector3.ts';
import { BoxTree } from './box-tree.ts';
import { segmentCrossing } from './segment-crossing.ts';
import { edgeKey, nextCorner } from './topology.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

/** m. The two sides of an open seam touch to within rounding, and do not cross. */
const TOUCHING = 1e-7;

/** The points at which an edge of the mesh passes through one of its triangles, at most `most` of them. */
export function selfIntersections(mesh: TriangleMesh | BoxTree, most: number = 1000): Vector3[] {
  const tree = mesh instanceof BoxTree ? mesh : new BoxTree(mesh);
  const { positions, triangles } = tree;
  const found = new Map<string, Vector3>();
  const isCorner = (vertex: number, face: number): boolean =>
    vertex === triangles[3 * face] ||
    vertex === triangles[3 * face + 1] ||
    vertex === triangles[3 * face + 2];
  const pierce = (triangle: number, face: number): void => {
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const from = triangles[side];
      const to = triangles[nextCorner(side)];
      if (isCorner(from, face) || isCorner(to, face)) continue;
      const crossing = segmentCrossing(positions, from, to, tree, face, TOUCHING);
      if (crossing) found.set(`${edgeKey(from, to)} ${face}`, crossing.point);
    }
  };
  tree.someOwnPair((first, second) => {
    pierce(first, second);
    pierce(second, first);
    return found.size >= most;
  });
  return [...found.values()].slice(0, most);
}
