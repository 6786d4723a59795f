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
import type { TriangleMesh } from '../mesh/triangle-mesh.ts';

const UPRIGHT: Vector3 = [0, 0, 1];
const LEVEL: Vector3 = [0, 1, 0];
/** The sine of the least angle that a direction must make with a triangle's normal. */
const LEAST_SINE = 0.05;

const cornersOf = ({ triangles }: TriangleMesh, triangle: number): number[] => [
  ...triangles.subarray(3 * triangle, 3 * triangle + 3),
];
const keyOf = (corners: number[]): string => corners.toSorted((a, b) => a - b).join();

function sidesOf({ positions }: TriangleMesh, corners: number[]): Vector3[] {
  const [a, b, c] = corners.map((vertex) => positionOf(positions, vertex));
  return [subtract(b, a), subtract(c, a)];
}

/** The direction of rising V, for each of the file's triangles whose UVs have an area. */
function directionsOfV({ mesh, source, meshVertex }: ImportedMesh): Map<string, Vector3> {
  const directions = new Map<string, Vector3>();
  for (let at = 0; source?.uvs && at < source.faces.length; at += 3) {
    const corners = Array.from(source.faces.subarray(at, at + 3), (vertex) => meshVertex[vertex]);
    const [u, v, uB, vB, uC, vC] = source.uvs.subarray(2 * at, 2 * at + 6);
    if (corners.includes(-1) || !Math.abs((uB - u) * (vC - v) - (uC - u) * (vB - v))) continue;
    const [toB, toC] = sidesOf(mesh, corners);
    directions.set(keyOf(corners), normalised(along(along([0, 0, 0], toC, uB - u), toB, u - uC)));
  }
  return directions;
}

/**
 * [triangle, 3]: unit vectors in each triangle's plane. Without a `grain` the warp follows the UVs
 * where there are any. Otherwise it runs up a garment, and along Y in a sheet that lies flat.
 */
export function warpDirections(imported: ImportedMesh, grain?: 'uv' | Vector3): Float64Array {
  const { mesh } = imported;
  const byUv = Array.isArray(grain) ? new Map<string, Vector3>() : directionsOfV(imported);
  if (grain === 'uv' && byUv.size === 0) {
    throw new InputError(
      'material.grain: the mesh has no UVs. Give a direction, such as [0, 1, 0].',
    );
  }
  const triangles = Array.from({ length: mesh.triangles.length / 3 }, (_, at) =>
    cornersOf(mesh, at),
  );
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
    triangles.flatMap((corners, at) => {
      const normal = normalised(normals[at]);
      const inPlane = [byUv.get(keyOf(corners)) ?? chosen, UPRIGHT, LEVEL].map((axis) =>
        along(axis, normal, -dot(axis, normal)),
      );
      return normalised(inPlane.find((axis) => length(axis) > LEAST_SINE) as Vector3);
    }),
  );
}
