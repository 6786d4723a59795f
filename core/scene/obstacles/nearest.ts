// The nearest point of an obstacle's surface, for the window. The solver has its own, in kernels.
import { conjugate, rotated } from '../../linalg/quaternion.ts';
import {
  along,
  byAxis,
  length,
  normalised,
  type Point,
  positionOf,
  subtract,
  type Vector3,
} from '../../linalg/vector3.ts';
import { BoxTree } from '../../mesh/box-tree.ts';
import { nearestOnTriangle } from '../../mesh/triangle-distance.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { type Obstacle, obstaclePose, type ObstacleShape } from './obstacle.ts';

export interface SurfacePoint {
  readonly at: Vector3;
  /** Outwards. Of a mesh, towards the point that was asked about. */
  readonly normal: Vector3;
  /** In metres. Negative inside any obstacle but a mesh. */
  readonly gap: number;
}

/** m */
const TOUCHING = 1e-4;
const FIRST_REACH = 0.01;
const MOST_RAY_STEPS = 400;
const FURTHEST_HIT = 1e4;

const trees = new WeakMap<TriangleMesh, BoxTree>();

/** On the surface that lies `radius` from `core`, in the direction of the point. */
function around(core: Point, radius: number, point: Point): SurfacePoint {
  const reach = length(subtract(point, core));
  const normal: Vector3 = reach > 0 ? normalised(subtract(point, core)) : [0, 0, 1];
  return { at: along(core, normal, radius), normal, gap: reach - radius };
}

function nearestOnBox(size: Point, point: Vector3): SurfacePoint {
  const beyond = byAxis((axis) => Math.abs(point[axis]) - size[axis] / 2);
  const gap = Math.max(...beyond);
  const inwards = (axis: number): number => Math.sign(point[axis]) * Math.max(0, beyond[axis]);
  if (gap > 0) return around(subtract(point, byAxis(inwards)), 0, point);
  const normal = byAxis((axis) => (axis === beyond.indexOf(gap) ? Math.sign(point[axis]) || 1 : 0));
  return { at: along(point, normal, -gap), normal, gap };
}

function nearestOnMesh(mesh: TriangleMesh, point: Vector3, most: number): SurfacePoint | undefined {
  const tree = trees.get(mesh) ?? new BoxTree(mesh);
  trees.set(mesh, tree);
  for (let reach = Math.min(FIRST_REACH, most); ; reach = Math.min(2 * reach, most)) {
    let best: SurfacePoint | undefined;
    const box = Float64Array.of(...point.map((at) => at - reach), ...point.map((at) => at + reach));
    tree.someInBox(box, (triangle) => {
      const corners = positionOf(mesh.triangles, triangle).map((at) =>
        positionOf(mesh.positions, at),
      );
      const found = around(nearestOnTriangle(point, corners), 0, point);
      if (found.gap <= (best?.gap ?? reach)) best = found;
      return false;
    });
    if (best || !(reach < most)) return best;
  }
}

function nearestOnShape(
  shape: ObstacleShape,
  point: Vector3,
  most: number,
): SurfacePoint | undefined {
  switch (shape.kind) {
    case 'floor':
      return { at: [point[0], point[1], 0], normal: [0, 0, 1], gap: point[2] };
    case 'sphere':
      return around([0, 0, 0], shape.radius, point);
    case 'capsule': {
      const height = Math.min(Math.max(point[2], -shape.length / 2), shape.length / 2);
      return around([0, 0, height], shape.radius, point);
    }
    case 'box':
      return nearestOnBox(shape.size, point);
    case 'mesh':
      return nearestOnMesh(shape.mesh, point, most);
  }
}

/** Among all the obstacles, as they stand in a frame. Undefined if none is within `most` metres. */
export function nearestSurface(
  obstacles: readonly Obstacle[],
  frame: number,
  point: Point,
  most: number = FURTHEST_HIT,
): SurfacePoint | undefined {
  let best: SurfacePoint | undefined;
  for (const obstacle of obstacles) {
    const [x, y, z, ...turn] = obstaclePose(obstacle, frame);
    const own = nearestOnShape(
      obstacle.shape,
      rotated(conjugate(turn), subtract(point, [x, y, z])),
      most,
    );
    if (!own || !(own.gap <= (best?.gap ?? most))) continue;
    const at = along([x, y, z], rotated(turn, own.at));
    best = { at, normal: rotated(turn, own.normal), gap: own.gap };
  }
  return best;
}

/** Where a ray first meets an obstacle, by sphere tracing. Its direction has unit length. */
export function surfaceAlong(
  obstacles: readonly Obstacle[],
  frame: number,
  origin: Point,
  direction: Point,
): SurfacePoint | undefined {
  let travelled = 0;
  for (let step = 0; step < MOST_RAY_STEPS && travelled < FURTHEST_HIT; step++) {
    const found = nearestSurface(obstacles, frame, along(origin, direction, travelled));
    if (!found || Math.abs(found.gap) < TOUCHING) return found;
    // Stopping just short keeps the side of a mesh known.
    travelled += Math.abs(found.gap) - TOUCHING / 2;
  }
  return undefined;
}
