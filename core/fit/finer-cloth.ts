// The same cloth and motion on a mesh with half the edge.
import { rotated } from '../linalg/quaternion.ts';
import { along, positionOf, subtract } from '../linalg/vector3.ts';
import { subdivide } from '../mesh/subdivide.ts';
import { meshEdges } from '../mesh/topology.ts';
import { vertexCount } from '../mesh/triangle-mesh.ts';
import type { Cloth } from '../scene/cloth.ts';
import { graspCenter, type GraspTrack } from '../scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../scene/pose.ts';

/** A grasp also holds the middle of each edge whose ends it holds. */
export function finerCloth(cloth: Cloth): Cloth {
  const { mesh, warp } = cloth;
  const edges = meshEdges(mesh);
  const grasps = cloth.grasps.map((grasp) => {
    const { vertices } = grasp;
    const held = new Set(vertices);
    const midpoints = [...Array(edges.length / 2).keys()].filter(
      (edge) => held.has(edges[2 * edge]) && held.has(edges[2 * edge + 1]),
    );
    return {
      ...grasp,
      vertices: [...vertices, ...midpoints.map((edge) => vertexCount(mesh) + edge)],
    };
  });
  const finerWarp =
    warp &&
    Float64Array.from(
      { length: 4 * warp.length },
      (_, at) => warp[3 * Math.floor(at / 12) + (at % 3)],
    );
  return { ...cloth, mesh: subdivide(mesh), grasps, warp: finerWarp };
}

/** A pose is that of the held vertices' centre, which more vertices may shift. */
export function finerTrack(track: GraspTrack, coarse: Cloth, fine: Cloth): GraspTrack {
  const shifts = coarse.grasps.map((grasp, at) =>
    subtract(
      graspCenter(fine.mesh.positions, fine.grasps[at]),
      graspCenter(coarse.mesh.positions, grasp),
    ),
  );
  const poses = track.poses.slice();
  for (let pose = 0; pose * POSE_SIZE < poses.length; pose++) {
    const turn = [...poses.subarray(pose * POSE_SIZE + 3, (pose + 1) * POSE_SIZE)];
    const shift = rotated(turn, shifts[pose % track.graspCount]);
    poses.set(along(positionOf(poses, pose, POSE_SIZE), shift), pose * POSE_SIZE);
  }
  return { ...track, poses };
}
