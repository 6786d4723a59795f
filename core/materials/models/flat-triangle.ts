import { cross, dot, length, normalised, positionOf, subtract } from '../../linalg/vector3.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';

export type Vector2 = readonly [warp: number, weft: number];

/** A rest triangle (a, b, c) laid flat, counter-clockwise, with the warp along the first axis. */
export interface FlatTriangle {
  /** From a to b, from b to c, and from c to a. */
  readonly sides: readonly [Vector2, Vector2, Vector2];
  readonly area: number;
}

/** `warp` is [triangle, 3]. Without it, each triangle's first side stands for the warp. */
export function flatTriangles(mesh: TriangleMesh, warp?: Float64Array): FlatTriangle[] {
  return Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) => {
    const corners = [0, 1, 2].map((at) =>
      positionOf(mesh.positions, mesh.triangles[3 * triangle + at]),
    );
    const sides = corners.map((corner, at) => subtract(corners[(at + 1) % 3], corner));
    const normal = cross(sides[0], sides[1]);
    const across = normalised(cross(normal, warp ? positionOf(warp, triangle) : sides[0]));
    const along = normalised(cross(across, normal));
    const [ab, bc, ca] = sides.map((side): Vector2 => [dot(side, along), dot(side, across)]);
    return { sides: [ab, bc, ca], area: length(normal) / 2 };
  });
}
