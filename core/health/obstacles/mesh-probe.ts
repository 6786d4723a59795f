import { boxAround, boxDiagonal } from '../../linalg/box.ts';
import {
  along,
  cross,
  dot,
  normalised,
  type Point,
  positionOf,
  subtract,
  type Vector3,
} from '../../linalg/vector3.ts';
import { BoxTree } from '../../mesh/box-tree.ts';
import { type Crossing, segmentCrossing } from '../../mesh/segment-crossing.ts';
import { boundarySides, connectedComponents, nextCorner } from '../../mesh/topology.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import type { Probe } from './probe.ts';

/** m. An edge that ends nearer than this to a surface only touches it. */
const TOUCHING = 1e-4;
/** Nearly upwards, so that its box is thin, but askew, so that it meets no edge of a regular mesh. */
const RAY: Point = [0.001234567, 0.002718281, 1];

/** Where a side of one triangle passes through another triangle, unless it only grazes that one's rim. */
function sideCrossing(
  mesh: TriangleMesh,
  triangle: number,
  other: TriangleMesh,
  face: number,
): Vector3 | undefined {
  const { positions, triangles } = mesh;
  for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
    const crossing = segmentCrossing(
      positions,
      triangles[side],
      triangles[nextCorner(side)],
      other,
      face,
      TOUCHING,
    );
    if (crossing && straddles(cornersOf(other, face), cornersOf(mesh, triangle)))
      return crossing.point;
  }
  return undefined;
}

function cornersOf({ positions, triangles }: TriangleMesh, triangle: number): Vector3[] {
  return [0, 1, 2].map((corner) => positionOf(positions, triangles[3 * triangle + corner]));
}

/** Whether the points lie on both sides of a triangle's plane. */
function straddles(points: readonly Point[], [a, b, c]: readonly Point[]): boolean {
  const normal = normalised(cross(subtract(b, a), subtract(c, a)));
  const heights = points.map((point) => dot(normal, subtract(point, a)));
  return Math.min(...heights) < -TOUCHING && Math.max(...heights) > TOUCHING;
}

/** Any mesh can be crossed. A closed one also has an inside. */
export function meshProbe(mesh: TriangleMesh): Probe {
  const tree = new BoxTree(mesh);
  const bounds = boxAround(mesh.positions);
  const isClosed = boundarySides(mesh.triangles).length === 0;

  function crossings(from: Point, to: Point): Crossing[] {
    const ends = Float64Array.of(...from, ...to);
    const { min, max } = boxAround(ends);
    const found: Crossing[] = [];
    tree.someInBox(Float64Array.of(...min, ...max), (triangle) => {
      const crossing = segmentCrossing(ends, 0, 1, mesh, triangle, 0);
      if (crossing) found.push(crossing);
      return false;
    });
    return found;
  }

  /** By the winding number, which also holds where closed parts overlap. */
  function contains(point: Point): boolean {
    if (!isClosed || point[2] < bounds.min[2]) return false;
    const met = crossings(along(point, RAY, -TOUCHING), along(point, RAY, 2 * boxDiagonal(bounds)));
    const isOnSurface = met.some((crossing) => crossing.point[2] < point[2] + TOUCHING);
    return !isOnSurface && met.reduce((sum, { direction }) => sum + direction, 0) !== 0;
  }

  return {
    bounds,
    blocks: (from, to) => crossings(from, to).length > 0 || contains(to),
    searchOn(cloth) {
      const clothTree = new BoxTree(cloth);
      const { count, componentOf } = connectedComponents(cloth);
      const oneOfEachPiece = Array.from({ length: count }, (_, piece) =>
        componentOf.indexOf(piece),
      );
      return (positions) => {
        let point: Vector3 | undefined;
        clothTree.refit(positions);
        clothTree.somePair(tree, (own, other) => {
          point =
            sideCrossing(clothTree, own, mesh, other) ?? sideCrossing(mesh, other, clothTree, own);
          return point !== undefined;
        });
        // A piece that crosses nothing is all inside or all outside.
        return (
          point ?? oneOfEachPiece.map((vertex) => positionOf(positions, vertex)).find(contains)
        );
      };
    },
  };
}
