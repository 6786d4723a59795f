import type { TriangleTree } from '../kernels/box-trees.ts';
import { boundingBox } from './measure.ts';
import { type TriangleMesh, triangleCount } from './triangle-mesh.ts';

/** The shape of a bounding volume hierarchy: triangles split at the median of their longest extent. */
export function medianSplitTree(mesh: TriangleMesh): TriangleTree {
  const { positions, triangles } = mesh;
  const centres = Array.from({ length: triangleCount(mesh) }, (_, triangle) =>
    [0, 1, 2].map((axis) =>
      [...triangles.subarray(3 * triangle, 3 * triangle + 3)].reduce(
        (sum, vertex) => sum + positions[3 * vertex + axis],
        0,
      ),
    ),
  );
  const split = (part: number[]): TriangleTree => {
    if (part.length === 1) return part[0];
    const { size } = boundingBox(part.flatMap((triangle) => centres[triangle]));
    const axis = size.indexOf(Math.max(...size));
    part.sort((a, b) => centres[a][axis] - centres[b][axis]);
    return [split(part.slice(0, part.length >> 1)), split(part.slice(part.length >> 1))];
  };
  return split([...centres.keys()]);
}
