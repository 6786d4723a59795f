// Exporters make cloth visible from behind by writing each face twice. The copy would be a second cloth.
import { DisjointSets } from '../disjoint-sets.ts';
import type { ImportedMesh } from '../imported-mesh.ts';
import { Draft, type Face } from '../repair/draft.ts';
import { listRepairs } from '../repair/listing.ts';
import { placeFinder } from '../repair/seams.ts';
import { connectedComponents } from '../topology.ts';
import { vertexCount } from '../triangle-mesh.ts';
import { withMergedVertices } from './merge.ts';

/** Pairs each vertex of a copy with that of the first group whose vertices are in the same places. */
function twinFinder(placeOf: readonly number[]): (group: readonly number[]) => number[][] {
  const originals = new Map<string, number[]>();
  return (group) => {
    const sorted = group.toSorted((a, b) => placeOf[a] - placeOf[b]);
    const key = String(sorted.map((vertex) => placeOf[vertex]));
    const original = originals.get(key);
    if (!original) originals.set(key, sorted);
    return original?.map((vertex, at) => [vertex, sorted[at]]) ?? [];
  };
}

/** The vertices of a copy follow their twins. Returns `imported` itself where there is no copy. */
export function dropBackFaces(imported: ImportedMesh): ImportedMesh {
  const { mesh } = imported;
  const draft = new Draft(mesh);
  const vertices = [...Array(vertexCount(mesh)).keys()];
  const placeOf = vertices.map(placeFinder(draft));
  if (placeOf.every((place, vertex) => place === vertex)) return imported;

  const twins = new DisjointSets(vertices.length);
  const joinTwins = (pairs: number[][]): boolean => {
    for (const [original, copy] of pairs) twins.join(original, copy);
    return pairs.length > 0;
  };
  // Whole pieces are compared too, because a reversed quad may be cut along its other diagonal.
  const { componentOf } = connectedComponents(mesh);
  const [twinsOfPiece, twinsOfFace] = [twinFinder(placeOf), twinFinder(placeOf)];
  const pieces = Map.groupBy(vertices, (vertex) => componentOf[vertex]);
  const isCopiedPiece = Array.from(pieces.values(), (piece) => joinTwins(twinsOfPiece(piece)));
  const isCopy = (face: Face): boolean =>
    isCopiedPiece[componentOf[face[0]]] || joinTwins(twinsOfFace(face));

  const copies = draft.removeFaces(isCopy);
  if (copies.length === 0) return imported;
  const kept = { positions: mesh.positions, triangles: Uint32Array.from(draft.faces.flat()) };
  const repairs = listRepairs(mesh.positions, { 'back-faces': copies });
  return withMergedVertices(imported, kept, twins, repairs);
}
