import { length, positionOf, subtract } from '../../linalg/vector3.ts';
import { triangleArea } from '../measure.ts';
import { edgeKey, nextCorner, sidesByEdge } from '../topology.ts';
import type { Draft, Face } from './draft.ts';

/** A pass peels one layer off a stack of flat faces. */
const MAX_PASSES = 32;

function sideLengths({ positions }: Draft, face: Face): number[] {
  const points = face.map((vertex) => positionOf(positions, vertex));
  return points.map((point, at) => length(subtract(points[nextCorner(at)], point)));
}

export function hasZeroArea(draft: Draft, face: Face): boolean {
  const longest = Math.max(...sideLengths(draft, face));
  return 2 * triangleArea(draft.positions, ...face) <= draft.flatHeight(longest) * longest;
}

/** Merges the ends of each edge of no length, so that the faces on either side stay joined. */
export function collapseShortEdges(draft: Draft, suspects: readonly Face[]): void {
  for (const face of suspects) {
    const lengths = sideLengths(draft, face);
    const shortest = draft.flatHeight(Math.max(...lengths));
    lengths.forEach((side, at) => {
      if (side <= shortest) draft.merged.join(face[at], face[nextCorner(at)]);
    });
  }
  draft.applyMerges();
  draft.removeFaces(([a, b, c]) => a === b || b === c || c === a);
}

/**
 * A flat face has a middle vertex on its longest side. Splitting the faces across that side at
 * the vertex closes the slit that the flat face leaves.
 */
function splitAcross(draft: Draft, flatFaces: readonly Face[]): void {
  const corners = new Set(flatFaces.flat());
  const near = draft.faces.filter((face) => face.some((vertex) => corners.has(vertex)));
  const edges = sidesByEdge(near.flat());
  const replaced = new Set<Face>();
  const renewedEdges = new Set<number>();
  for (const flat of flatFaces) {
    const lengths = sideLengths(draft, flat);
    if (Math.min(...lengths) <= draft.flatHeight(Math.max(...lengths))) continue;
    const longest = lengths.indexOf(Math.max(...lengths));
    const [a, b, middle] = [0, 1, 2].map((step) => flat[(longest + step) % 3]);
    const sides = edges.get(edgeKey(a, b)) ?? [];
    const faceOf = (side: number): Face => near[Math.floor(side / 3)];
    const mustWait = (face: Face): boolean =>
      replaced.has(face) ||
      (hasZeroArea(draft, face) && Math.max(...sideLengths(draft, face)) > lengths[longest]);
    if (renewedEdges.has(edgeKey(a, b)) || sides.map(faceOf).some(mustWait)) continue;
    renewedEdges.add(edgeKey(a, middle)).add(edgeKey(middle, b));
    for (const side of sides) {
      replaced.add(faceOf(side));
      const [from, to, far] = [0, 1, 2].map((step) => faceOf(side)[(side + step) % 3]);
      if (far !== middle) draft.faces.push([from, middle, far], [middle, to, far]);
    }
  }
  draft.removeFaces((face) => replaced.has(face));
}

function mendFlatFaces(draft: Draft): void {
  const flatFaces = (): Face[] => draft.faces.filter((face) => hasZeroArea(draft, face));
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const suspects = flatFaces();
    if (suspects.length === 0) return;
    collapseShortEdges(draft, suspects);
    splitAcross(draft, flatFaces());
  }
}

export function removeZeroAreaFaces(draft: Draft): void {
  mendFlatFaces(draft);
  draft.removeFaces((face) => hasZeroArea(draft, face));
}

/** Returns the slivers found. They have some area, but would make the solver crawl. */
export function mendSlivers(draft: Draft): Face[] {
  draft.takesSlivers = true;
  const slivers = draft.faces.filter((face) => hasZeroArea(draft, face));
  if (slivers.length > 0) mendFlatFaces(draft);
  draft.takesSlivers = false;
  if (slivers.length > 0) removeZeroAreaFaces(draft);
  return slivers;
}
