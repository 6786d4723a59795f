import { positionOf } from '../../core/linalg/vector3.ts';
import { BoxTree } from '../../core/mesh/box-tree.ts';
import { distanceToTriangle } from '../../core/mesh/triangle-distance.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { nearestSurface } from '../../core/scene/obstacles/nearest.ts';
import type { Obstacle } from '../../core/scene/obstacles/obstacle.ts';
import type { Positions } from './vertex-measures.ts';

/** In mm. A wider gap counts as this. */
export const WIDEST_GAP = 10;

export type GapGauge = (
  shape: Positions,
  obstacles: readonly Obstacle[],
  frame: number,
) => Float32Array;

/** Gives each vertex's gap to an obstacle or to another layer, in mm. It is 0 within `thickness`. */
export function gapGauge(rest: TriangleMesh, thickness: number): GapGauge {
  const tree = new BoxTree(rest);
  const reach = thickness + WIDEST_GAP / 1000;
  const box = new Float64Array(6);
  const distanceIn = (positions: Float64Array, vertex: number, corners: number[]): number =>
    distanceToTriangle(
      positionOf(positions, vertex),
      corners.map((at) => positionOf(positions, at)),
    );

  return (shape, obstacles, frame) => {
    const positions = Float64Array.from(shape);
    tree.refit(positions);
    return Float32Array.from({ length: shape.length / 3 }, (_, vertex) => {
      const point = positionOf(positions, vertex);
      let least = nearestSurface(obstacles, frame, point, reach)?.gap ?? reach;
      for (let at = 0; at < 6; at++) box[at] = point[at % 3] + (at < 3 ? -least : least);
      if (least <= thickness) return 0;
      tree.someInBox(box, (triangle) => {
        const corners = positionOf(rest.triangles, triangle);
        const distance = corners.includes(vertex)
          ? Infinity
          : distanceIn(positions, vertex, corners);
        // What is about as near in the rest shape is the same layer.
        if (distance < least && 2 * distance < distanceIn(rest.positions, vertex, corners))
          least = distance;
        return least <= thickness;
      });
      return 1000 * Math.max(0, least - thickness);
    });
  };
}
