import { rotated } from '../../linalg/quaternion.ts';
import { positionOf } from '../../linalg/vector3.ts';
import { createBall } from '../../mesh/ball.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { type Obstacle, obstaclePose, type ObstacleShape } from './obstacle.ts';

/** Odd, so that no vertex lies on the equator, where a capsule's two ends part. */
const ROUNDNESS = 9;
/** Contact holds only at vertices, so a curved obstacle of full size would poke through triangles. */
const DRAWN_SHARE = 0.97;

/** With vertices of its own for each triangle, so that it is shaded flat. */
function faceted({ positions, triangles }: TriangleMesh): TriangleMesh {
  return {
    positions: Float64Array.from([...triangles].flatMap((vertex) => positionOf(positions, vertex))),
    triangles: triangles.map((_, corner) => corner),
  };
}

function box(size: readonly number[], below: number = 0): TriangleMesh {
  const { positions, triangles } = createBall({ resolution: 1, radius: 1 });
  const corners = positions.map(
    (value, at) => (Math.sign(value) * size[at % 3]) / 2 - (at % 3 === 2 ? below : 0),
  );
  return faceted({ positions: corners, triangles });
}

/** For drawing, in the obstacle's own frame. Of a floor it is a square of this size. */
export function obstacleSurface(shape: ObstacleShape, floorSize: number): TriangleMesh {
  if (shape.kind === 'mesh') return faceted(shape.mesh);
  if (shape.kind === 'box') return box(shape.size);
  if (shape.kind === 'floor') return box([floorSize, floorSize, floorSize / 200], floorSize / 400);
  const { positions, triangles } = createBall({
    resolution: ROUNDNESS,
    radius: DRAWN_SHARE * shape.radius,
  });
  const reach = shape.kind === 'capsule' ? shape.length / 2 : 0;
  return {
    triangles,
    positions: positions.map((value, at) => value + (at % 3 === 2 ? Math.sign(value) * reach : 0)),
  };
}

/** The positions of an `obstacleSurface` in the world, in this frame. */
export function placedSurface(
  obstacle: Obstacle,
  { positions }: TriangleMesh,
  frame: number,
): Float64Array {
  const [x, y, z, ...turn] = obstaclePose(obstacle, frame);
  const placed = new Float64Array(positions.length);
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const arm = rotated(turn, positionOf(positions, vertex));
    placed.set([x + arm[0], y + arm[1], z + arm[2]], 3 * vertex);
  }
  return placed;
}
