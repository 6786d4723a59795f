// What dropping back faces, welding and sewing have in common: several vertices become one.
import { DisjointSets } from '../disjoint-sets.ts';
import type { ImportedMesh, Repair } from '../imported-mesh.ts';
import { repairMesh } from '../repair.ts';
import type { TriangleMesh } from '../triangle-mesh.ts';

export type VertexPair = readonly [number, number];

/** Takes the pairs in order, and skips one that would put two conflicting vertices in one set. */
export function joinPairs(
  count: number,
  pairs: readonly VertexPair[],
  conflicts: (a: number, b: number) => boolean,
): { sets: DisjointSets; joined: VertexPair[] } {
  const sets = new DisjointSets(count);
  const members = new Map<number, number[]>();
  const joined = pairs.filter((pair) => {
    const roots = pair.map((vertex) => sets.find(vertex));
    const [first, second] = roots.map((root) => members.get(root) ?? [root]);
    if (first[0] === second[0] || first.some((a) => second.some((b) => conflicts(a, b))))
      return false;
    sets.join(...pair);
    members.set(sets.find(pair[0]), [...first, ...second]);
    return true;
  });
  return { sets, joined };
}

/** Each vertex at the mean of its set. */
export function meanPositions(positions: Float64Array, sets: DisjointSets): Float64Array {
  const sums = new Float64Array(positions.length);
  const counts = new Uint32Array(positions.length);
  const slotOf = (at: number): number => 3 * sets.find(Math.floor(at / 3)) + (at % 3);
  positions.forEach((part, at) => {
    sums[slotOf(at)] += part;
    counts[slotOf(at)]++;
  });
  return positions.map((_, at) => sums[slotOf(at)] / counts[slotOf(at)]);
}

/** `changed` numbers its vertices as `imported.mesh` does. Each set becomes its lowest vertex. */
export function withMergedVertices(
  imported: ImportedMesh,
  changed: TriangleMesh,
  sets: DisjointSets,
  repairs: readonly Repair[],
): ImportedMesh {
  const triangles = changed.triangles.map((vertex) => sets.find(vertex));
  const merged = repairMesh({ positions: changed.positions, triangles });
  return {
    ...imported,
    mesh: merged.mesh,
    repairs: [...imported.repairs, ...repairs],
    sourceVertex: merged.sourceVertex.map((vertex) => imported.sourceVertex[vertex]),
    meshVertex: imported.meshVertex.map((vertex) =>
      vertex < 0 ? -1 : merged.meshVertex[sets.find(vertex)],
    ),
  };
}
