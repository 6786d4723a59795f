import { composed, quaternionOf } from '../../linalg/quaternion.ts';
import { byAxis, cross, dot, positionOf, type Vector3 } from '../../linalg/vector3.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';
import { keyedPath } from '../motions/keyframes.ts';
import { RADIANS_PER_DEGREE } from '../motions/path.ts';
import type { Obstacle, ObstacleShape } from './obstacle.ts';
import type { ObstacleSpec } from './specs.ts';

export type ObstacleMeshLoader = (spec: Extract<ObstacleSpec, { kind: 'mesh' }>) => TriangleMesh;

function obstacleCenter(spec: ObstacleSpec): Vector3 {
  return spec.kind === 'floor' ? [0, 0, spec.height] : spec.center;
}

/** Its pose in each frame up to its last key. `place` begins a message. */
export function obstaclePoses(spec: ObstacleSpec, frameRate: number, place: string): number[] {
  const keys = spec.keys ?? [];
  const path = keyedPath(
    keys.map((key, at) => ({ ...key, place: `${place}.keys[${at}]` })),
    'the obstacle',
  );
  const center = obstacleCenter(spec);
  const degrees = ('rotation' in spec && spec.rotation) || [0, 0, 0];
  const atRest = quaternionOf(byAxis((axis) => RADIANS_PER_DEGREE * degrees[axis]));
  const length = 1 + Math.ceil(frameRate * Math.max(0, ...keys.map(({ time }) => time)));
  return Array.from({ length }, (_, frame) => {
    const { offset, rotation } = path(frame / frameRate);
    return [
      ...byAxis((axis) => center[axis] + offset[axis]),
      ...composed(atRest, quaternionOf(rotation)),
    ];
  }).flat();
}

export function resolveObstacle(
  spec: ObstacleSpec,
  frameRate: number,
  place: string,
  loadMesh: ObstacleMeshLoader,
): Obstacle {
  return {
    shape: shapeOf(spec, loadMesh),
    friction: spec.friction ?? 0,
    poses: obstaclePoses(spec, frameRate, place),
  };
}

function shapeOf(spec: ObstacleSpec, loadMesh: ObstacleMeshLoader): ObstacleShape {
  switch (spec.kind) {
    case 'floor':
      return { kind: 'floor' };
    case 'sphere':
      return { kind: 'sphere', radius: spec.radius };
    case 'box':
      return { kind: 'box', size: spec.size };
    case 'capsule':
      return { kind: 'capsule', radius: spec.radius, length: spec.length };
    case 'mesh':
      return { kind: 'mesh', mesh: outward(loadMesh(spec)) };
  }
}

/** The same surface, wound so that its normals point out if it is closed. */
function outward({ positions, triangles }: TriangleMesh): TriangleMesh {
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => positionOf(positions, triangles[at + corner]));
    volume += dot(a, cross(b, c));
  }
  return { positions, triangles: volume < 0 ? triangles.toReversed() : triangles };
}
