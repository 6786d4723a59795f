// The checks have their own geometry, so that a fault in the solver's cannot hide itself.
import type { Box } from '../../linalg/box.ts';
import type { Point, Vector3 } from '../../linalg/vector3.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';

/** Finds what cuts into an obstacle's shape. All points are in the obstacle's own frame. */
export interface Probe {
  readonly bounds: Box;
  /** Whether any of the straight way between two points is in the obstacle. */
  blocks(from: Point, to: Point): boolean;
  /** For this cloth, a search for a point at which it is in the obstacle, given its positions. */
  searchOn(cloth: TriangleMesh): (positions: Float64Array) => Vector3 | undefined;
}
