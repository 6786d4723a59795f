import { type ImportedMesh, withoutUnusedVertices } from './imported-mesh.ts';
import { Draft } from './repair/draft.ts';
import { removeDuplicateFaces } from './repair/duplicates.ts';
import { listRepairs } from './repair/listing.ts';
import { weldSeams } from './repair/seams.ts';
import { unifyWinding } from './repair/winding.ts';
import {
  collapseShortEdges,
  hasZeroArea,
  mendSlivers,
  removeZeroAreaFaces,
} from './repair/zero-area.ts';
import { nextCorner, sidesByEdge } from './topology.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

function nonManifoldEdges(triangles: Uint32Array): number[][] {
  return [...sidesByEdge(triangles).values()]
    .filter((sides) => sides.length > 2)
    .map(([side]) => [triangles[side], triangles[nextCorner(side)]]);
}

/** Makes a mesh fit to simulate. No vertex moves, and those that stay keep their order. */
export function repairMesh(source: TriangleMesh): ImportedMesh {
  const draft = new Draft(source);
  const flatFaces = draft.faces.filter((face) => hasZeroArea(draft, face));
  // Collapsed and doubled faces go first, because they hide open edges from the weld.
  collapseShortEdges(draft, flatFaces);
  const duplicates = [removeDuplicateFaces(draft)];
  const welded = weldSeams(draft);
  if (flatFaces.length + welded.length > 0) {
    removeZeroAreaFaces(draft);
    duplicates.push(removeDuplicateFaces(draft));
  }
  const slivers = mendSlivers(draft);
  if (slivers.length > 0) duplicates.push(removeDuplicateFaces(draft));
  const turned = unifyWinding(draft);

  const triangles = Uint32Array.from(draft.faces.flat());
  const kept = withoutUnusedVertices({ positions: source.positions, triangles });
  const meshVertex = kept.meshVertex.map((_, vertex) => kept.meshVertex[draft.merged.find(vertex)]);
  const unused = [...meshVertex.keys()].filter((vertex) => meshVertex[vertex] < 0);
  const repairs = listRepairs(source.positions, {
    'split-seams': welded.map((vertex) => [vertex]),
    'zero-area-faces': flatFaces,
    slivers,
    'duplicate-faces': duplicates.flat(),
    'mixed-winding': turned,
    'unused-vertices': unused.map((vertex) => [vertex]),
    'non-manifold-edges': nonManifoldEdges(triangles),
  });
  return { ...kept, meshVertex, repairs };
}
