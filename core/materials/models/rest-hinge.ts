import { cross, dot, length, positionOf, subtract, type Vector3 } from '../../linalg/vector3.ts';
import type { TriangleMesh } from '../../mesh/triangle-mesh.ts';

export interface RestHinge {
  /** Of the dihedral angle. */
  readonly cosine: number;
  readonly sine: number;
  readonly lengthSquared: number;
  /** Twice the area of its two triangles. */
  readonly doubleArea: number;
  /** About the squared gradient of the angle, summed over the four vertices, in 1/m². */
  readonly slopeSquared: number;
}

/** The vectors from an element's first vertex to its others. */
export function spokes(mesh: TriangleMesh, element: Uint32Array): Vector3[] {
  const [hub, ...others] = Array.from(element, (vertex) => positionOf(mesh.positions, vertex));
  return others.map((other) => subtract(other, hub));
}

/** `vertices` are one hinge of `meshHinges`. */
export function restHinge(mesh: TriangleMesh, vertices: Uint32Array): RestHinge {
  const [edge, toC, toD] = spokes(mesh, vertices);
  const [normalC, normalD] = [cross(edge, toC), cross(toD, edge)];
  const [doubleAreaC, doubleAreaD] = [length(normalC), length(normalD)];
  return {
    cosine: dot(normalC, normalD) / (doubleAreaC * doubleAreaD),
    sine: (dot(normalC, toD) * length(edge)) / (doubleAreaC * doubleAreaD),
    lengthSquared: dot(edge, edge),
    doubleArea: doubleAreaC + doubleAreaD,
    slopeSquared: 2 * dot(edge, edge) * (doubleAreaC ** -2 + doubleAreaD ** -2),
  };
}
