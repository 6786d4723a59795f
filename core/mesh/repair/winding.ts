import { DisjointSets } from '../disjoint-sets.ts';
import { sidesByEdge } from '../topology.ts';
import type { Draft, Face } from './draft.ts';

/**
 * Turns over the faces that disagree with most of their patch, and returns them. A patch with
 * only one side, such as a Möbius strip, is left as it is.
 */
export function unifyWinding(draft: Draft): Face[] {
  const triangles = draft.faces.flat();
  // Member 2f is face f as it stands and 2f + 1 is f turned over. A set is one side of a patch.
  const patchSides = new DisjointSets(2 * draft.faces.length);
  for (const sides of sidesByEdge(triangles).values()) {
    if (sides.length !== 2) continue;
    const [a, b] = sides.map((side) => 2 * Math.floor(side / 3));
    const disagree = Number(triangles[sides[0]] === triangles[sides[1]]);
    patchSides.join(a, b + disagree);
    patchSides.join(a + 1, b + 1 - disagree);
  }
  const votes = new Uint32Array(2 * draft.faces.length);
  draft.faces.forEach((_, face) => votes[patchSides.find(2 * face)]++);
  const turned: Face[] = [];
  draft.faces.forEach(([a, b, c], face) => {
    const [front, back] = [patchSides.find(2 * face), patchSides.find(2 * face + 1)];
    if (votes[back] > votes[front] || (votes[back] === votes[front] && back < front)) {
      draft.faces[face] = [a, c, b];
      turned.push(draft.faces[face]);
    }
  });
  return turned;
}
