import { conjugate, rotated } from '../../linalg/quaternion.ts';
import { along, AXES, byAxis, type Point, subtract, type Vector3 } from '../../linalg/vector3.ts';
import { type Obstacle, obstaclePose, type ObstacleShape } from '../../scene/obstacles/obstacle.ts';
import { convexProbe } from './convex-probe.ts';
import { meshProbe } from './mesh-probe.ts';
import type { Probe } from './probe.ts';

/** m */
const FLOOR_SIZE = 1e6;
const ORIGIN: Point = [0, 0, 0];

function createProbe(shape: ObstacleShape): Probe {
  const rounded = (halfSize: Point, radius: number): Probe =>
    convexProbe({ center: ORIGIN, halfSize, radius });
  switch (shape.kind) {
    case 'floor':
      return convexProbe({
        center: [0, 0, -FLOOR_SIZE],
        halfSize: byAxis(() => FLOOR_SIZE),
        radius: 0,
      });
    case 'sphere':
      return rounded(ORIGIN, shape.radius);
    case 'capsule':
      return rounded([0, 0, shape.length / 2], shape.radius);
    case 'box':
      return rounded(
        byAxis((axis) => shape.size[axis] / 2),
        0,
      );
    case 'mesh':
      return meshProbe(shape.mesh);
  }
}

/** A mesh's tree is slow to build, and serves every check of every sequence. */
const probes = new WeakMap<ObstacleShape, Probe>();

/** Carries points between the world and an obstacle's own frame, in which its probe works. */
export class PlacedObstacle {
  readonly probe: Probe;
  /** As the window's outline calls it, such as "box 2". */
  readonly name: string;
  private readonly obstacle: Obstacle;

  static allOf({ obstacles }: { readonly obstacles: readonly Obstacle[] }): PlacedObstacle[] {
    return obstacles.map((obstacle, index) => new PlacedObstacle(obstacle, index));
  }

  private constructor(obstacle: Obstacle, index: number) {
    const { shape } = obstacle;
    this.obstacle = obstacle;
    this.name = `${shape.kind} ${index + 1}`;
    this.probe = probes.get(shape) ?? createProbe(shape);
    probes.set(shape, this.probe);
  }

  toWorld(point: Vector3, frame: number): Vector3 {
    const [x, y, z, ...turn] = obstaclePose(this.obstacle, frame);
    return along([x, y, z], rotated(turn, point));
  }

  toLocal(point: Point, frame: number): Vector3 {
    const [x, y, z, ...turn] = obstaclePose(this.obstacle, frame);
    return rotated(conjugate(turn), subtract(point, [x, y, z]));
  }

  /** As `toLocal`, for [vertex, 3]. */
  allToLocal(positions: Float64Array, frame: number, out: Float64Array): Float64Array {
    const [x, y, z, ...turn] = obstaclePose(this.obstacle, frame);
    AXES.forEach(({ direction }, axis) => {
      const [towardsX, towardsY, towardsZ] = rotated(turn, [...direction]);
      for (let at = 0; at < positions.length; at += 3) {
        out[at + axis] =
          towardsX * (positions[at] - x) +
          towardsY * (positions[at + 1] - y) +
          towardsZ * (positions[at + 2] - z);
      }
    });
    return out;
  }

  /** The height below which the obstacle cannot carry this point's cloth. */
  bottomUnder(point: Point, frame: number): number {
    // A floor has no end, and may be tilted.
    if (this.obstacle.shape.kind === 'floor') return point[2] - this.toLocal(point, frame)[2];
    const { min, max } = this.probe.bounds;
    const corners = Array.from({ length: 8 }, (_, corner) =>
      byAxis((axis) => ((corner >> axis) & 1 ? max : min)[axis]),
    );
    return Math.min(...corners.map((corner) => this.toWorld(corner, frame)[2]));
  }
}
