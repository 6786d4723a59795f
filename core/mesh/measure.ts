import { boxAround, boxSides } from '../linalg/box.ts';
import { cross, length, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import { type TriangleMesh, triangleCount, vertexCount } from './triangle-mesh.ts';

export interface BoundingBox {
  readonly min: Vector3;
  readonly max: Vector3;
  readonly size: Vector3;
}

export function vertexDistance(positions: Float64Array, a: number, b: number): number {
  return length(subtract(positionOf(positions, a), positionOf(positions, b)));
}

export function triangleArea(positions: Float64Array, a: number, b: number, c: number): number {
  const corner = positionOf(positions, a);
  const [toB, toC] = [b, c].map((vertex) => subtract(positionOf(positions, vertex), corner));
  return length(cross(toB, toC)) / 2;
}

export function triangleAreas(mesh: TriangleMesh): Float64Array {
  const { positions, triangles } = mesh;
  return Float64Array.from({ length: triangleCount(mesh) }, (_, at) =>
    triangleArea(positions, triangles[3 * at], triangles[3 * at + 1], triangles[3 * at + 2]),
  );
}

/** A third of the area of each adjacent triangle. */
export function vertexAreas(mesh: TriangleMesh): Float64Array {
  const areas = triangleAreas(mesh);
  const shares = new Float64Array(vertexCount(mesh));
  mesh.triangles.forEach((vertex, corner) => (shares[vertex] += areas[Math.floor(corner / 3)] / 3));
  return shares;
}

export function boundingBox(positions: ArrayLike<number>): BoundingBox {
  const box = boxAround(positions);
  return { ...box, size: boxSides(box) };
}
