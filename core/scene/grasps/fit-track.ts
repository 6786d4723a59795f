import { EigenvalueDecomposition } from 'ml-matrix';
import { positionOf, subtract } from '../../linalg/vector3.ts';
import type { Grasp } from '../cloth.ts';
import { POSE_SIZE } from '../pose.ts';
import { type GraspTrack, type HeldCloth, graspCenter } from './grasp-poses.ts';

/** Vertices in a line leave the turn about it open. This bias picks the smallest turn. */
const TOWARDS_REST = 1e-7;

/** The quaternion (x, y, z, w) that best turns a grasp from rest to a frame, by Horn's method. */
function bestTurn(rest: Float64Array, frame: Float64Array, grasp: Grasp): number[] {
  const [from, to] = [graspCenter(rest, grasp), graspCenter(frame, grasp)];
  const sums = new Float64Array(9);
  for (const vertex of grasp.vertices) {
    const a = subtract(positionOf(rest, vertex), from);
    const b = subtract(positionOf(frame, vertex), to);
    for (let at = 0; at < 9; at++) sums[at] += a[Math.floor(at / 3)] * b[at % 3];
  }
  const size = Math.hypot(...sums);
  if (size === 0) return [0, 0, 0, 1];
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = sums.map((sum) => sum / size);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    [
      [xx - yy - zz, xy + yx, zx + xz, yz - zy],
      [xy + yx, yy - xx - zz, yz + zy, zx - xz],
      [zx + xz, yz + zy, zz - xx - yy, xy - yx],
      [yz - zy, zx - xz, xy - yx, xx + yy + zz + TOWARDS_REST],
    ],
    { assumeSymmetric: true },
  );
  return eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.max(...realEigenvalues)));
}

/** The poses that best carry each grasp to where its vertices are in [frame, vertex, 3]. */
export function fitTrack({ mesh, grasps }: HeldCloth, frames: Float64Array): GraspTrack {
  const size = mesh.positions.length;
  const frameCount = frames.length / size;
  const poses = new Float64Array(frameCount * grasps.length * POSE_SIZE);
  grasps.forEach((grasp, index) => {
    let last = [0, 0, 0, 1];
    for (let at = 0; at < frameCount; at++) {
      const frame = frames.subarray(at * size, (at + 1) * size);
      const turn = bestTurn(mesh.positions, frame, grasp);
      // q and −q are the same turn, and a track must not jump between them.
      const agreement = turn.reduce((sum, part, axis) => sum + part * last[axis], 0);
      last = agreement < 0 ? turn.map((part) => -part) : turn;
      poses.set([...graspCenter(frame, grasp), ...last], (at * grasps.length + index) * POSE_SIZE);
    }
  });
  return { frameCount, graspCount: grasps.length, poses };
}
