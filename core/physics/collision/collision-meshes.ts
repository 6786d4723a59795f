// The elements of a cloth, and of each kind of obstacle, that collision detection follows.
import type { CollisionMesh } from '../../kernels/box-trees.ts';
import {
  cross,
  dot,
  normalised,
  positionOf,
  subtract,
  type Vector3,
} from '../../linalg/vector3.ts';
import { createBall } from '../../mesh/ball.ts';
import { medianSplitTree } from '../../mesh/median-split-tree.ts';
import { nextCorner, sidesByEdge } from '../../mesh/topology.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { isOpen, type ObstacleShape } from '../../scene/obstacles/obstacle.ts';

/** The cosine of the dihedral angle above which an edge lies in a flat face. */
const FLAT = 1 - 1e-9;

/** Every vertex, edge and face, or with `edges` only those edges and their ends. */
export function collisionMesh(mesh: TriangleMesh, edges?: readonly number[]): CollisionMesh {
  const { triangles } = mesh;
  const sides = edges ?? Array.from(sidesByEdge(triangles).values(), ([side]) => side);
  const owners = new Map(
    sides.flatMap((side) => [side, nextCorner(side)]).map((corner) => [triangles[corner], corner]),
  );
  return {
    ...mesh,
    tree: medianSplitTree(mesh),
    vertexOwners: new Set(owners.values()),
    edgeOwners: new Set(sides),
    hasFaces: edges === undefined,
  };
}

/** The sides along which a closed surface bends, once for each edge. */
function creases({ positions, triangles }: TriangleMesh): number[] {
  const normalAt = (side: number): Vector3 => {
    const [a, b, c] = [0, 1, 2].map((at) =>
      positionOf(positions, triangles[side - (side % 3) + at]),
    );
    return normalised(cross(subtract(b, a), subtract(c, a)));
  };
  return [...sidesByEdge(triangles).values()].flatMap(([side, other]) =>
    dot(normalAt(side), normalAt(other)) > FLAT ? [] : side,
  );
}

/**
 * In the obstacle's own frame. A solid keeps the cloth's vertices out by its distance field, so only
 * its corners and creases are here. A sphere is its centre, and a capsule its axis.
 */
export function obstacleElements(shape: ObstacleShape): CollisionMesh {
  switch (shape.kind) {
    case 'floor':
      throw new Error('A floor has no corner or edge.');
    case 'sphere':
    case 'capsule': {
      const half = shape.kind === 'capsule' ? shape.length / 2 : 0;
      const axis = {
        positions: Float64Array.of(0, 0, -half, 0, 0, half),
        triangles: Uint32Array.of(0, 1, 1),
      };
      return half > 0
        ? collisionMesh(axis, [0])
        : { ...collisionMesh(axis, []), vertexOwners: new Set([0]) };
    }
    case 'box': {
      const { positions, triangles } = createBall({ resolution: 1, radius: 1 });
      const box = {
        triangles,
        positions: positions.map((part, at) => (Math.sign(part) * shape.size[at % 3]) / 2),
      };
      return collisionMesh(box, creases(box));
    }
    case 'mesh':
      return collisionMesh(shape.mesh, isOpen(shape) ? undefined : creases(shape.mesh));
  }
}
