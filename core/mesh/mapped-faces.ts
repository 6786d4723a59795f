// Finds a cloth's triangles among the faces of a file that has UVs.
import { positionOf } from '../linalg/vector3.ts';
import type { ImportedMesh } from './imported-mesh.ts';

/** A vertex has one place in the UVs, and one more for each seam through it. */
const [MOST_PLACES_A_VERTEX, FEW_PLACES] = [1.5, 20];

export interface MappedFace {
  /** Of the mesh, in the order of the file's corners. */
  readonly vertices: readonly number[];
  /** u, v for each of them. They have no area where the file gives this face none. */
  readonly uvs: readonly number[];
  /** One of `SourceFaces.materials`, or "". */
  readonly material: string;
}

/** Twice the area of a triangle's UVs. It is negative where they are mirrored. */
export function signedUvArea([u, v, uB, vB, uC, vC]: readonly number[]): number {
  return (uB - u) * (vC - v) - (uC - u) * (vB - v);
}

const keyOf = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join();

/** For each triangle of the mesh. One that repair made has none. */
export function mappedFaces({
  mesh,
  source,
  meshVertex,
}: ImportedMesh): (MappedFace | undefined)[] {
  const byKey = new Map<string, MappedFace>();
  for (let face = 0; source?.uvs && 3 * face < source.faces.length; face++) {
    const vertices = positionOf(source.faces, face).map((vertex) => meshVertex[vertex]);
    const uvs = [...source.uvs.subarray(6 * face, 6 * face + 6)];
    // Of a face that the file repeats, as for a lining, the first with UVs counts.
    const earlier = byKey.get(keyOf(vertices));
    if (earlier && signedUvArea(earlier.uvs)) continue;
    const material = source.materials?.names[source.materials.ofFace[face]] ?? '';
    byKey.set(keyOf(vertices), { vertices, uvs, material });
  }
  return Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) =>
    byKey.get(keyOf(positionOf(mesh.triangles, triangle))),
  );
}

/** Whether the UVs have so many seams that they are scraps, as of a scan, and not pieces of fabric. */
export function areScraps(faces: readonly (MappedFace | undefined)[]): boolean {
  const [vertices, places] = [new Set<number>(), new Set<string>()];
  for (const face of faces) {
    face?.vertices.forEach((vertex, corner) => {
      vertices.add(vertex);
      places.add(`${vertex} ${face.uvs[2 * corner]} ${face.uvs[2 * corner + 1]}`);
    });
  }
  return places.size >= MOST_PLACES_A_VERTEX * vertices.size + FEW_PLACES;
}
