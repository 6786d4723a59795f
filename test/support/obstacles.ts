import { createBall } from '../../core/mesh/ball.ts';
import type { Obstacle, ObstacleShape } from '../../core/scene/obstacles/obstacle.ts';

const round = createBall({ resolution: 1, radius: 1 });

/** A closed cube, 0.3 m a side. */
export const CUBE = {
  ...round,
  positions: round.positions.map((value) => 0.15 * Math.sign(value)),
};

export const SHAPES: ObstacleShape[] = [
  { kind: 'floor' },
  { kind: 'sphere', radius: 0.2 },
  { kind: 'box', size: [0.4, 0.3, 0.3] },
  { kind: 'capsule', radius: 0.12, length: 0.3 },
  { kind: 'mesh', mesh: CUBE },
];

/** How far inside a still, unturned obstacle the deepest point is. Any mesh is taken to be CUBE. */
export function deepestInside({ shape, poses }: Obstacle, positions: ArrayLike<number>) {
  let deepest = -Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = [0, 1, 2].map((axis) => positions[at + axis] - poses[axis]);
    const inBox = (size: number[]) =>
      Math.min(...[x, y, z].map((part, axis) => size[axis] / 2 - Math.abs(part)));
    let depth = -z;
    if (shape.kind === 'sphere') depth = shape.radius - Math.hypot(x, y, z);
    if (shape.kind === 'capsule')
      depth = shape.radius - Math.hypot(x, y, Math.max(Math.abs(z) - shape.length / 2, 0));
    if (shape.kind === 'box') depth = inBox(shape.size);
    if (shape.kind === 'mesh') depth = inBox([0.3, 0.3, 0.3]);
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}
