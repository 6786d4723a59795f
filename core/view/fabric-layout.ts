// Where each triangle of a cloth lies in the fabric that is drawn on it.
import type { Texture } from '../formats/texture.ts';
import { cross, length, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { areScraps, type MappedFace, mappedFaces, signedUvArea } from '../mesh/mapped-faces.ts';
import { triangleCount } from '../mesh/triangle-mesh.ts';

export interface FabricLayout {
  /** [triangle, 3, 2]: UVs in the triangle's image or, where it has none, metres across and along the threads. */
  readonly coordinates: Float32Array;
  /** For each triangle, an index of `layoutImages`, or −1. */
  readonly images: Int32Array;
}

/** Each once, though several materials may share it. */
export function layoutImages(textures: ReadonlyMap<string, Texture>): Texture[] {
  return [...new Map(Array.from(textures.values(), (texture) => [texture.name, texture])).values()];
}

/** The file's UVs, in each triangle's own order. One that repair made takes those of its vertices. */
function triangleUvs(
  faces: readonly (MappedFace | undefined)[],
  triangles: readonly number[][],
): (Omit<MappedFace, 'vertices'> | undefined)[] {
  const faceAt = new Map(
    faces.toReversed().flatMap((face) => face?.vertices.map((at) => [at, face] as const) ?? []),
  );
  return triangles.map((vertices, triangle) => {
    const sources = vertices.flatMap((vertex) => faces[triangle] ?? faceAt.get(vertex) ?? []);
    const uvs = sources.flatMap((face, corner) => {
      const first = 2 * face.vertices.indexOf(vertices[corner]);
      return face.uvs.slice(first, first + 2);
    });
    return sources.length === 3 && signedUvArea(uvs)
      ? { uvs, material: sources[0].material }
      : undefined;
  });
}

/** Along the axis that a triangle faces. Those that much of the cloth faces count more, for fewer seams. */
function projector(
  normals: readonly Vector3[],
): (corners: Vector3[], triangle: number) => number[] {
  const shares = [0, 1, 2].map((axis) =>
    normals.reduce((sum, normal) => sum + Math.abs(normal[axis]), 0),
  );
  return (corners, triangle) => {
    const scores = normals[triangle].map((part, axis) => Math.abs(part) * shares[axis]);
    const faced = scores.indexOf(Math.max(...scores));
    return corners.flatMap((corner) => corner.filter((_, axis) => axis !== faced));
  };
}

/** @param imported Before it is placed, so that the pattern turns with the cloth. */
export function fabricLayout(
  imported: ImportedMesh,
  textures: ReadonlyMap<string, Texture> = new Map(),
): FabricLayout {
  const { mesh } = imported;
  const triangles = Array.from({ length: triangleCount(mesh) }, (_, at) =>
    positionOf(mesh.triangles, at),
  );
  const corners = triangles.map((vertices) => vertices.map((at) => positionOf(mesh.positions, at)));
  const normals = corners.map(([a, b, c]) => cross(subtract(b, a), subtract(c, a)));
  const faces = mappedFaces(imported);
  const [mapped, project] = [triangleUvs(faces, triangles), projector(normals)];
  const sum = (area: (uvs: readonly number[], at: number) => number): number =>
    mapped.reduce((total, face, at) => total + (face ? area(face.uvs, at) : 0), 0);
  const uvArea = sum((uvs) => Math.abs(signedUvArea(uvs)));
  const metresPerUnit = Math.sqrt(sum((_, at) => length(normals[at])) / uvArea);
  // Scraps would cut a check to pieces.
  const followsUvs = !areScraps(faces);
  const imageNames = layoutImages(textures).map(({ name }) => name);

  const coordinates = new Float32Array(6 * triangles.length);
  const images = new Int32Array(triangles.length).fill(-1);
  for (const at of triangles.keys()) {
    const texture = mapped[at] && textures.get(mapped[at].material);
    const face = texture || followsUvs ? mapped.at(at) : undefined;
    const rows = texture?.transform ?? [metresPerUnit, 0, 0, 0, metresPerUnit, 0];
    const transformed = face?.uvs.map((_, part, uvs) => {
      const [first, row] = [part - (part % 2), 3 * (part % 2)];
      return rows[row] * uvs[first] + rows[row + 1] * uvs[first + 1] + rows[row + 2];
    });
    coordinates.set(transformed ?? project(corners[at], at), 6 * at);
    if (texture) images[at] = imageNames.indexOf(texture.name);
  }
  return { coordinates, images };
}
