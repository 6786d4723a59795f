// What the cloth can run into: itself, and each obstacle that has corners, edges or an open surface.
import {
  type Clearance,
  CollisionDetector,
  type Proximities,
} from '../../kernels/collision-detector.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { vertexNormals } from '../../mesh/vertex-normals.ts';
import { type Cloth, DEFAULT_THICKNESS } from '../../scene/cloth.ts';
import { isOpen, type Obstacle } from '../../scene/obstacles/obstacle.ts';
import { kernelPose, meetsTriangles } from '../contact.ts';
import { collisionMesh, obstacleElements } from './collision-meshes.ts';
import { DUPLICATE_REACH, withoutDuplicates } from './duplicates.ts';

/**
 * As a share of the thickness: how far triangles keep from a solid. Vertices keep the whole of it, so
 * a mesh that is fine enough for the obstacle's curves is not touched by this at all.
 */
const SOLID_GAP = 1 / 3;
/** As a share of the gap. Pairs within it get a spring that is still slack, which saves a round. */
const MARGIN = 0.5;

/** A rotation, row by row, and then a position. */
export type RigidPose = readonly number[];

export interface Collider {
  readonly friction: number;
  /** At the start and the end of the step. Absent for the cloth itself. */
  readonly poses?: [RigidPose, RigidPose];
  begin(frames: readonly [number, number]): void;
  /** Normals and fixed parts are in the collider's own frame. */
  find(from: Float64Array, to: Float64Array): Proximities;
}

function toLocal(
  [a, b, c, d, e, f, g, h, i, ...origin]: RigidPose,
  shape: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let at = 0; at < shape.length; at += 3) {
    const x = shape[at] - origin[0];
    const y = shape[at + 1] - origin[1];
    const z = shape[at + 2] - origin[2];
    out[at] = a * x + d * y + g * z;
    out[at + 1] = b * x + e * y + h * z;
    out[at + 2] = c * x + f * y + i * z;
  }
  return out;
}

export function collidersOf(cloth: Cloth, workspace: Workspace): Collider[] {
  const { mesh, thickness = DEFAULT_THICKNESS, selfCollision, selfFriction = 0 } = cloth;
  const obstacles = cloth.obstacles.filter(({ shape }) => meetsTriangles(shape));
  if (obstacles.length === 0 && !selfCollision) return [];
  const normals = vertexNormals(Float32Array.from(mesh.positions), mesh.triangles);
  const detector = new CollisionDetector(workspace, { ...collisionMesh(mesh), normals });
  const local = [0, 1].map(() => new Float64Array(mesh.positions.length));
  const clearance = (gap: number, radius: number = 0): Clearance => ({
    gap,
    margin: MARGIN * gap,
    radius,
  });

  const ofObstacle = (obstacle: Obstacle): Collider => {
    const { shape, friction } = obstacle;
    const distances = clearance(
      isOpen(shape) ? thickness : SOLID_GAP * thickness,
      'radius' in shape ? shape.radius : 0,
    );
    const trees = detector.fixedTrees(obstacleElements(shape), distances);
    const poses: [RigidPose, RigidPose] = [[], []];
    return {
      friction,
      poses,
      begin: (frames) => frames.forEach((frame, at) => (poses[at] = kernelPose(obstacle, frame))),
      find: (from, to) =>
        detector.find(
          toLocal(poses[0], from, local[0]),
          toLocal(poses[1], to, local[1]),
          distances,
          trees,
        ),
    };
  };
  const itself: Collider = {
    friction: selfFriction,
    begin: () => undefined,
    find: (from, to) =>
      withoutDuplicates(
        detector.find(from, to, { ...clearance(thickness), duplicateReach: DUPLICATE_REACH }),
        from.length / 3,
      ),
  };
  return [...obstacles.map(ofObstacle), ...(selfCollision ? [itself] : [])];
}
