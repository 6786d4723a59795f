// Seeded drops, drags and folds over rods, open shells and boxes, at up to 3 m/s.
import { quaternionOf, rotated } from '../../core/linalg/quaternion.ts';
import { Random } from '../../core/linalg/random.ts';
import { along, positionOf, type Vector3 } from '../../core/linalg/vector3.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import {
  type Obstacle,
  obstacleAt,
  type ObstacleShape,
} from '../../core/scene/obstacles/obstacle.ts';
import { mapPoints } from '../support/cloths.ts';
import { countCrossings, countIntersections } from '../support/intersections.ts';

const SIZE = 0.4;
const FRAMES = 80;
const smooth = (share: number) =>
  share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);

function block([x, y, z]: number[]): TriangleMesh {
  const { positions, triangles } = createBall({ resolution: 1, radius: 1 });
  return {
    triangles,
    positions: positions.map((part, at) => (Math.sign(part) * [x, y, z][at % 3]) / 2),
  };
}

/** The shape, and a surface that lies within it. */
function shapeOf(
  kind: number,
  between: (least: number, most: number) => number,
): [ObstacleShape, TriangleMesh] {
  if (kind === 0) {
    const radius = 0.0015 * between(1, 2.5) ** 2;
    return [
      { kind: 'capsule', radius, length: 0.7 },
      block([0.7 * 2 * radius, 0.7 * 2 * radius, 0.7]),
    ];
  }
  if (kind === 1) {
    const { positions, triangles } = createBall({ resolution: 4, radius: between(0.05, 0.1) });
    const isLow = (first: number) =>
      triangles.subarray(first, first + 3).every((vertex) => positions[3 * vertex + 2] < 1e-9);
    const mesh = { positions, triangles: triangles.filter((_, at) => isLow(at - (at % 3))) };
    return [{ kind: 'mesh', mesh }, mesh];
  }
  const size: Vector3 = [between(0.05, 0.25), between(0.002, 0.06), between(0.05, 0.12)];
  return [{ kind: 'box', size }, block(size)];
}

export function obstacleCourse(seed: number) {
  const random = Random.forStream(seed, 0);
  const between = (least: number, most: number) => least + (most - least) * random.uniform();
  const motion = (['drop', 'drag', 'fold'] as const)[seed % 3];
  const kind = Math.floor(seed / 3) % 3;
  const side = 7 + random.integer(7);
  const [shape, surface] = shapeOf(kind, between);
  const turn = quaternionOf(
    kind === 0
      ? [between(-0.1, 0.1), Math.PI / 2, between(-0.1, 0.1)]
      : [between(-3, 3), between(-0.4, 0.4), between(-0.4, 0.4)],
  );
  // A dragged cloth hangs from its grasps and sweeps over the obstacle. A folded one lies on it.
  const [x, y, z] = {
    drop: [0.2, 0.2, -between(0.2, 0.5)],
    drag: [0.2, -0.12, -between(0.14, 0.2)],
    fold: [0.2, 0.2, -0.11],
  }[motion];
  const center: Vector3 = [x + between(-0.05, 0.05), y + between(-0.05, 0.05), z];
  const obstacle: Obstacle = { shape, friction: between(0, 0.8), poses: [...center, ...turn] };
  const floor = obstacleAt(
    [0, 0, { drop: z - 0.2, drag: -0.5, fold: -0.16 }[motion]],
    { kind: 'floor' },
    0.5,
  );
  const isAccurate = seed % 2 === 0;
  const cloth: Cloth = {
    mesh: createSheet({ resolution: side, size: SIZE }),
    material: isAccurate
      ? FABRICS[(['towelling', 'denim', 'woven-cotton'] as const)[random.integer(3)]]
      : { ...FABRICS.cotton, damping: 0.1 },
    integrator: isAccurate ? 'accurate' : undefined,
    grasps:
      motion === 'drop'
        ? []
        : [0, side - 1].map((vertex) => ({ name: `${vertex}`, vertices: [vertex] })),
    obstacles: [obstacle, floor],
    selfCollision: true,
    selfFriction: between(0, 0.5),
    frameRate: 60,
    tolerance: 0.01,
  };
  if (isAccurate && motion === 'drop') {
    // Nearly upright, so that the air does not slow it, and across the rod.
    cloth.mesh.positions.set(
      mapPoints(cloth.mesh.positions, (u, v) => [0.2 + 0.1 * (v - 0.2), u, 0.995 * v]),
    );
  }
  // Smoothstep's greatest speed is one and a half times its mean.
  const duration = (1.5 * (motion === 'drag' ? 0.7 : 0.18 * Math.PI)) / between(1.5, 3);
  const offsetAt = (time: number): Vector3 => {
    const share = smooth((time - 0.4) / duration);
    if (motion === 'drag') return [0, -0.7 * share, 0];
    return [0, 0.18 * (1 - Math.cos(Math.PI * share)), 0.15 * Math.sin(Math.PI * share)];
  };
  const placed = new Float64Array(surface.positions.length);
  for (let vertex = 0; 3 * vertex < placed.length; vertex++)
    placed.set(along(center, rotated(turn, positionOf(surface.positions, vertex))), 3 * vertex);
  const name = `${motion} over ${['a rod', 'an open shell', 'a box'][kind]}`;
  return {
    name,
    cloth,
    offsetAt,
    obstacle: { positions: placed, triangles: surface.triangles },
    releaseAt: motion === 'fold' ? 0.4 + duration : Infinity,
  };
}

/** Checks every frame. */
export function runCourse(seed: number, isObstacleThere = true) {
  const { name, cloth, offsetAt, obstacle, releaseAt } = obstacleCourse(seed);
  const simulator = new ClothSimulator({
    ...cloth,
    obstacles: cloth.obstacles.slice(isObstacleThere ? 0 : 1),
  });
  const { positions } = simulator;
  const found = {
    name,
    throughObstacle: 0,
    throughItself: 0,
    unconverged: 0,
    shapes: [] as Float64Array[],
  };
  for (let frame = 1; frame <= FRAMES; frame++) {
    const poses = restPoses(cloth).map((part, at) => part + (offsetAt(frame / 60)[at % 7] ?? 0));
    found.unconverged += Number(
      !simulator.step(
        poses,
        cloth.grasps.map(() => Number(frame / 60 < releaseAt)),
      ).converged,
    );
    found.throughObstacle += countCrossings({ ...cloth.mesh, positions }, obstacle);
    found.throughItself += countIntersections(positions, cloth.mesh.triangles);
    found.shapes.push(positions.slice());
  }
  return found;
}
