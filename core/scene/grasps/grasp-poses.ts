import { positionOf, type Vector3 } from '../../linalg/vector3.ts';
import type { Cloth, Grasp } from '../cloth.ts';
import { POSE_SIZE } from '../pose.ts';

/** A motion sampled at the frame rate. Frame 0 holds the poses of its start. */
export interface GraspTrack {
  readonly frameCount: number;
  readonly graspCount: number;
  /** [frame, grasp, POSE_SIZE] */
  readonly poses: Float64Array;
  /** [frame, grasp]: 1 while a grasp holds its vertices. Absent where none opens, or has before the start. */
  readonly closed?: Uint8Array;
}

export type HeldCloth = Pick<Cloth, 'mesh' | 'grasps'>;

/** One frame's poses, [grasp, POSE_SIZE], as a view. */
export function posesAt(track: GraspTrack, frame: number): Float64Array {
  const size = track.graspCount * POSE_SIZE;
  return track.poses.subarray(frame * size, (frame + 1) * size);
}

export function graspCenter(positions: ArrayLike<number>, grasp: Grasp): Vector3 {
  if (grasp.parked) return [...grasp.parked];
  const center: Vector3 = [0, 0, 0];
  for (const vertex of grasp.vertices) {
    for (let axis = 0; axis < 3; axis++) center[axis] += positions[3 * vertex + axis];
  }
  return center.map((sum) => sum / grasp.vertices.length) as Vector3;
}

export function restPoses({ mesh, grasps }: HeldCloth): Float64Array {
  return Float64Array.from(
    grasps.flatMap((grasp) => [...graspCenter(mesh.positions, grasp), 0, 0, 0, 1]),
  );
}

/** Turns poses into the positions of the vertices that they hold. */
export class HeldVertices {
  /** Every grasp's vertices, in the order of the grasps. */
  readonly vertices: Int32Array;
  private readonly graspOf: Int32Array;
  private readonly offsets: Float64Array;

  constructor({ mesh, grasps }: HeldCloth) {
    this.vertices = Int32Array.from(grasps.flatMap((grasp) => grasp.vertices));
    this.graspOf = Int32Array.from(grasps.flatMap((grasp, at) => grasp.vertices.map(() => at)));
    const centers = grasps.map((grasp) => graspCenter(mesh.positions, grasp));
    this.offsets = Float64Array.from({ length: 3 * this.vertices.length }, (_, at) => {
      const [held, axis] = [Math.floor(at / 3), at % 3];
      return mesh.positions[3 * this.vertices[held] + axis] - centers[this.graspOf[held]][axis];
    });
  }

  /** The x, y, z of each of `vertices`, for one frame's poses. */
  targets(
    poses: ArrayLike<number>,
    out: Float64Array = new Float64Array(this.offsets.length),
  ): Float64Array {
    const { offsets } = this;
    for (let held = 0; held < this.vertices.length; held++) {
      const pose = POSE_SIZE * this.graspOf[held];
      const x = offsets[3 * held];
      const y = offsets[3 * held + 1];
      const z = offsets[3 * held + 2];
      const qx = poses[pose + 3];
      const qy = poses[pose + 4];
      const qz = poses[pose + 5];
      const qw = poses[pose + 6];
      const tx = 2 * (qy * z - qz * y);
      const ty = 2 * (qz * x - qx * z);
      const tz = 2 * (qx * y - qy * x);
      out[3 * held] = poses[pose] + x + qw * tx + qy * tz - qz * ty;
      out[3 * held + 1] = poses[pose + 1] + y + qw * ty + qz * tx - qx * tz;
      out[3 * held + 2] = poses[pose + 2] + z + qw * tz + qx * ty - qy * tx;
    }
    return out;
  }
}

/** A copy of the shape in which each grasp's vertices are where these poses hold them. */
export function withGraspsAt(
  cloth: HeldCloth,
  shape: Float64Array,
  poses: ArrayLike<number>,
): Float64Array {
  const held = new HeldVertices(cloth);
  const [targets, result] = [held.targets(poses), shape.slice()];
  held.vertices.forEach((vertex, at) => result.set(positionOf(targets, at), 3 * vertex));
  return result;
}
