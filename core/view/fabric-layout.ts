// Where each triangle of a cloth lies in the fabric that is drawn on it.
import type { Texture } from '../formats/texture.ts';
import { cross, length, positionOf, subtract, type Vector3 } from '../linalg/vector3.ts';
import type { ImportedMesh } from '../mesh/imported-mesh.ts';
import { triangleCount, vertexCount } from '../mesh/triangle-mesh.ts';

export interface FabricLayout {
  /** [triangle, 3, 2]: UVs in the triangle's image or, where it has none, metres across and along the threads. */
  readonly coordinates: Float32Array;
  /** For each triangle, an index of `layoutImages`, or −1. */
  readonly images: Int32Array;
}

/** UVs with more seams than this are scraps, as of a scan, and would cut a check to pieces. */
const [MOST_PLACES_A_VERTEX, FEW_PLACES] = [1.5, 20];

const keyOf = (corners: readonly number[]): string => corners.toSorted((a, b) => a - b).join();
const areaOfUvs = ([u, v, uB, vB, uC, vC]: readonly number[]): number =>
  Math.abs((uB - u) * (vC - v) - (uC - u) * (vB - v));

/** Each once, though several materials may share it. */
export function layoutImages(textures: ReadonlyMap<string, Texture>): Texture[] {
  return [...new Map(Array.from(textures.values(), (texture) => [texture.name, texture])).values()];
}

/** The file's UVs and material for each triangle. One that repair made has those of its vertices. */
function mappedFaces(
  { source, meshVertex }: ImportedMesh,
  triangles: readonly number[][],
): ({ uvs: number[]; material: string } | undefined)[] {
  if (!source?.uvs) return [];
  const { faces, uvs, materials } = source;
  const [faceAt, cornerAt] = [new Map<string, number>(), new Map<number, number>()];
  // Backwards, so that the first counts of a face that the file repeats for a lining.
  for (let face = faces.length / 3 - 1; face >= 0; face--) {
    const corners = positionOf(faces, face).map((vertex) => meshVertex[vertex]);
    faceAt.set(keyOf(corners), face);
    corners.forEach((vertex, at) => cornerAt.set(vertex, 3 * face + at));
  }
  return triangles.map((vertices) => {
    const face = faceAt.get(keyOf(vertices));
    const corners = vertices.map((vertex) =>
      face === undefined
        ? (cornerAt.get(vertex) ?? 0)
        : 3 * face + positionOf(faces, face).findIndex((at) => meshVertex[at] === vertex),
    );
    const own = corners.flatMap((corner) => [uvs[2 * corner], uvs[2 * corner + 1]]);
    const material = materials?.names[materials.ofFace[Math.floor(corners[0] / 3)]] ?? '';
    return areaOfUvs(own) > 0 ? { uvs: own, material } : undefined;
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
  const [mapped, project] = [mappedFaces(imported, triangles), projector(normals)];
  const sum = (area: (uvs: number[], at: number) => number): number =>
    mapped.reduce((total, face, at) => total + (face ? area(face.uvs, at) : 0), 0);
  const metresPerUnit = Math.sqrt(sum((_, at) => length(normals[at])) / sum(areaOfUvs));
  const places = new Set(
    mapped.flatMap((face, at) =>
      triangles[at].map(
        (vertex, corner) => `${vertex} ${face?.uvs.slice(2 * corner, 2 * corner + 2)}`,
      ),
    ),
  );
  const followsUvs = places.size < MOST_PLACES_A_VERTEX * vertexCount(mesh) + FEW_PLACES;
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
