// Which way the warp runs in each triangle.
import { InputError } from '../errors/input-error.ts';
import {
  along,
  cross,
  dot,
  length,
  normalised,
  positionOf,
  subtract,
  type Vector3,
} from '../linalg/vector3.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { areScraps, type MappedFace, mappedFaces, signedUvArea } from '../mesh/mapped-faces.ts';
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';

const UPRIGHT: Vector3 = [0, 0, 1];
const LEVEL: Vector3 = [0, 1, 0];
/** The sine of the least angle that a direction must make with a triangle's normal. */
const LEAST_SINE = 0.05;

const cornersOf = ({ triangles }: TriangleMesh, triangle: number): number[] => [
  ...triangles.subarray(3 * triangle, 3 * triangle + 3),
];

function sidesOf({ positions }: TriangleMesh, corners: readonly number[]): Vector3[] {
  const [a, b, c] = corners.map((vertex) => positionOf(positions, vertex));
  return [subtract(b, a), subtract(c, a)];
}

function directionOfV(mesh: TriangleMesh, { vertices, uvs }: MappedFace): Vector3 | undefined {
  const [u, , uB, , uC] = uvs;
  const turn = Math.sign(signedUvArea(uvs));
  if (!turn) return undefined;
  const [toB, toC] = sidesOf(mesh, vertices);
  return normalised(along(along([0, 0, 0], toC, turn * (uB - u)), toB, turn * (u - uC)));
}

/** For each triangle of the mesh. One that repair made, or that has no UVs, follows a neighbour. */
function directionsByUv(
  mesh: TriangleMesh,
  faces: readonly (MappedFace | undefined)[],
  triangles: number[][],
): (Vector3 | undefined)[] {
  const own = faces.map((face) => face && directionOfV(mesh, face));
  const atVertex = new Map(
    own.flatMap((direction, at) =>
      direction ? triangles[at].map((vertex) => [vertex, direction] as const) : [],
    ),
  );
  return own.map(
    (direction, at) =>
      direction ?? triangles[at].map((vertex) => atVertex.get(vertex)).find(Boolean),
  );
}

/**
 * [triangle, 3]: unit vectors in each triangle's plane. Without a `grain` the warp follows the UVs
 * where there are any. Otherwise it runs up a garment, and along Y in a sheet that lies flat.
 *
 * @param onScraps Called if it follows, unasked, UVs that can hardly be a fabric's.
 */
export function warpDirections(
  imported: ImportedMesh,
  grain?: 'uv' | Vector3,
  onScraps?: () => void,
): Float64Array {
  const { mesh } = imported;
  const triangles = Array.from({ length: mesh.triangles.length / 3 }, (_, at) =>
    cornersOf(mesh, at),
  );
  const faces = Array.isArray(grain) ? [] : mappedFaces(imported);
  if (!grain && areScraps(faces)) onScraps?.();
  const byUv = directionsByUv(mesh, faces, triangles);
  if (grain === 'uv' && !byUv.some(Boolean)) {
    const isSimplified = imported.repairs.some(({ kind }) => kind === 'simplified');
    const cause = isSimplified ? 'a simplified mesh keeps no UVs' : 'the mesh has no UVs';
    throw new InputError(`material.grain: ${cause}. Give a direction, such as [0, 1, 0].`);
  }
  const normals = triangles.map((corners) =>
    cross(...(sidesOf(mesh, corners) as [Vector3, Vector3])),
  );
  const facing = (axis: Vector3): number =>
    normals.reduce((sum, normal) => sum + Math.abs(dot(normal, axis)), 0);
  const area = normals.reduce((sum, normal) => sum + length(normal), 0);
  const usual = facing(UPRIGHT) > 0.7 * area ? LEVEL : UPRIGHT;
  const chosen = Array.isArray(grain) ? normalised(grain) : usual;
  if (facing(chosen) > 0.999 * area) {
    throw new InputError(
      'material.grain: it points straight through the cloth. Give a direction along it.',
    );
  }
  return Float64Array.from(
    normals.map(normalised).flatMap((normal, at) => {
      const inPlane = [byUv[at] ?? chosen, UPRIGHT, LEVEL].map((axis) =>
        along(axis, normal, -dot(axis, normal)),
      );
      return normalised(inPlane.find((axis) => length(axis) > LEAST_SINE) as Vector3);
    }),
  );
}
