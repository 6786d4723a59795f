import { bestRotation } from '../../linalg/best-rotation.ts';
import { positionOf } from '../../linalg/vector3.ts';
import { POSE_SIZE } from '../pose.ts';
import { type GraspTrack, type HeldCloth, graspCenter } from './grasp-poses.ts';

/** The poses that best carry each grasp to where its vertices are in [frame, vertex, 3]. */
export function fitTrack({ mesh, grasps }: HeldCloth, frames: Float64Array): GraspTrack {
  const size = mesh.positions.length;
  const frameCount = frames.length / size;
  const poses = new Float64Array(frameCount * grasps.length * POSE_SIZE);
  grasps.forEach((grasp, index) => {
    let last = [0, 0, 0, 1];
    for (let at = 0; at < frameCount; at++) {
      const frame = frames.subarray(at * size, (at + 1) * size);
      const [from, to] = [mesh.positions, frame].map((points) =>
        grasp.vertices.map((vertex) => positionOf(points, vertex)),
      );
      const turn = bestRotation(from, to);
      // q and −q are the same turn, and a track must not jump between them.
      const agreement = turn.reduce((sum, part, axis) => sum + part * last[axis], 0);
      last = agreement < 0 ? turn.map((part) => -part) : turn;
      poses.set([...graspCenter(frame, grasp), ...last], (at * grasps.length + index) * POSE_SIZE);
    }
  });
  return { frameCount, graspCount: grasps.length, poses };
}
