import type { EnergyKernel, EnergyTerm } from '../kernels/energy.ts';
import { rotated } from '../linalg/quaternion.ts';
import type { Vector3 } from '../linalg/vector3.ts';
import { GRAVITY } from '../materials/parameters.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';
import { type Cloth, DEFAULT_THICKNESS } from '../scene/cloth.ts';
import {
  isMoving,
  isOpen,
  type Obstacle,
  obstaclePose,
  type ObstacleShape,
} from '../scene/obstacles/obstacle.ts';
import { distanceTree } from './distance-tree.ts';

/** m: how far a vertex presses into its own thickness under its own weight. */
export const SINK_UNDER_WEIGHT = 5e-5;
/** m: past this overlap the push grows with its cube, so that no pull drags the cloth through. */
const KNEE = 1.5e-4;
const FLOOR_SIZE = 1e4;
const AXES: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * The reference's contact is far too sharp for a network, whose errors are millimetres: a single
 * vertex would drown every other gradient. `soft` contact is only a few times stiffer than
 * inertia, pushes no harder past a centimetre, and has no friction.
 */
export type ContactLaw = 'exact' | 'soft';

/** Whether edges and triangles are kept out of it too. A floor has no corner to pass between vertices. */
export function meetsTriangles({ kind }: { readonly kind: string }): boolean {
  return kind !== 'floor';
}

/** Of a box that is grown by a radius, as which every shape but a mesh is described. */
export function halfSizes(shape: ObstacleShape): [...Vector3, radius: number] {
  switch (shape.kind) {
    case 'floor':
      return [FLOOR_SIZE, FLOOR_SIZE, FLOOR_SIZE / 100, 0];
    case 'sphere':
      return [0, 0, 0, shape.radius];
    case 'box':
      return [...(shape.size.map((side) => side / 2) as Vector3), 0];
    case 'capsule':
      return [0, 0, shape.length / 2, shape.radius];
    case 'mesh':
      return [...extent(shape.mesh), 0];
  }
}

function extent({ positions }: TriangleMesh): Vector3 {
  const most: Vector3 = [0, 0, 0];
  positions.forEach((value, at) => (most[at % 3] = Math.max(most[at % 3], Math.abs(value))));
  return most;
}

/** The rotation, row by row, and the position. */
export function kernelPose(obstacle: Obstacle, frame: number): number[] {
  const [x, y, z, ...turn] = obstaclePose(obstacle, frame);
  const columns = AXES.map((axis) => rotated(turn, axis));
  const depth = obstacle.shape.kind === 'floor' ? halfSizes(obstacle.shape)[2] : 0;
  const center = [x, y, z].map((part, axis) => part - depth * columns[2][axis]);
  return [...[0, 1, 2].flatMap((row) => columns.map((column) => column[row])), ...center];
}

/** A cloth's contact with each of its obstacles, which start as they stand in frame 0. */
export class Contacts {
  readonly terms: EnergyTerm[];
  private readonly obstacles: readonly Obstacle[];

  constructor(
    cloth: Pick<Cloth, 'obstacles' | 'thickness' | 'frameRate'>,
    masses: Float64Array,
    law: ContactLaw,
  ) {
    const { thickness = DEFAULT_THICKNESS, frameRate } = cloth;
    // An open surface has no inside to be pushed out of. Collision detection keeps the cloth on its side.
    const obstacles = cloth.obstacles.filter(({ shape }) => !isOpen(shape));
    this.obstacles = obstacles;
    this.terms = obstacles.map((obstacle) => {
      const { shape, friction } = obstacle;
      const push =
        law === 'exact'
          ? [friction, GRAVITY / SINK_UNDER_WEIGHT, KNEE ** -2, Infinity]
          : [0, 4 * frameRate ** 2, 0, 0.01];
      const header = [...posesIn(obstacle, 0), thickness, ...push, ...halfSizes(shape)];
      return {
        kind: 'obstacle',
        vertices: [...masses.keys()],
        parameters: [...header, 0, ...masses],
        attachment:
          shape.kind === 'mesh'
            ? { index: header.length, values: distanceTree(shape.mesh) }
            : undefined,
      };
    });
  }

  /** Puts the obstacles that move where they are at the end and the start of a step, in frames. */
  place(kernel: EnergyKernel, end: number, start: number = end - 1): void {
    this.obstacles.forEach((obstacle, at) => {
      if (isMoving(obstacle))
        kernel.parametersOf(this.terms[at]).set(posesIn(obstacle, end, start));
    });
  }
}

function posesIn(obstacle: Obstacle, end: number, start: number = end - 1): number[] {
  return [end, start].flatMap((frame) => kernelPose(obstacle, frame));
}
