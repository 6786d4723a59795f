import {
  type ImportedMesh,
  type Repair,
  type RepairKind,
  withoutUnusedVertices,
} from './imported-mesh.ts';
import { Draft } from './repair/draft.ts';
import { removeDuplicateFaces } from './repair/duplicates.ts';
import { weldSeams } from './repair/seams.ts';
import { unifyWinding } from './repair/winding.ts';
import { collapseShortEdges, hasZeroArea, removeZeroAreaFaces } from './repair/zero-area.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

const WORDING: Record<RepairKind, [verb: string, one: string, many: string]> = {
  'split-seams': ['welded', 'vertex along a split seam', 'vertices along split seams'],
  'zero-area-faces': ['removed', 'zero-area face', 'zero-area faces'],
  'duplicate-faces': ['removed', 'duplicate face', 'duplicate faces'],
  'mixed-winding': ['turned over', 'face wound the other way', 'faces wound the other way'],
  'unused-vertices': ['removed', 'unused vertex', 'unused vertices'],
};

function listRepairs(counts: Record<RepairKind, number>): Repair[] {
  return (Object.keys(WORDING) as RepairKind[])
    .filter((kind) => counts[kind] > 0)
    .map((kind) => {
      const [count, [verb, one, many]] = [counts[kind], WORDING[kind]];
      return { kind, count, message: `${verb} ${count} ${count === 1 ? one : many}` };
    });
}

/** Makes a mesh fit to simulate. No vertex moves, and those that stay keep their order. */
export function repairMesh(source: TriangleMesh): ImportedMesh {
  const draft = new Draft(source);
  const flatFaces = draft.faces.filter((face) => hasZeroArea(draft, face));
  // Collapsed and doubled faces go first, because they hide open edges from the weld.
  collapseShortEdges(draft, flatFaces);
  let duplicates = removeDuplicateFaces(draft);
  const welded = weldSeams(draft);
  if (flatFaces.length + welded > 0) {
    removeZeroAreaFaces(draft);
    duplicates += removeDuplicateFaces(draft);
  }
  const turned = unifyWinding(draft);

  const triangles = Uint32Array.from(draft.faces.flat());
  const kept = withoutUnusedVertices({ positions: source.positions, triangles });
  const meshVertex = kept.meshVertex.map((_, vertex) => kept.meshVertex[draft.merged.find(vertex)]);
  const repairs = listRepairs({
    'split-seams': welded,
    'zero-area-faces': flatFaces.length,
    'duplicate-faces': duplicates,
    'mixed-winding': turned,
    'unused-vertices': meshVertex.filter((vertex) => vertex < 0).length,
  });
  return { ...kept, meshVertex, repairs };
}
