import type { Draft, Face } from './draft.ts';
import { placeFinder } from './seams.ts';

/** Keeps the first of the faces on the same three vertices, and returns those that went. */
export function removeDuplicateFaces(draft: Draft): Face[] {
  const uses = new Uint32Array(draft.positions.length / 3);
  for (const face of draft.faces) for (const vertex of face) uses[vertex]++;
  const placeOf = placeFinder(draft);
  // A face with three vertices of its own belongs to no layer yet, so only its place tells.
  const identity = (face: Face): number[] =>
    face.every((vertex) => uses[vertex] === 1) ? face.map(placeOf) : face;
  const seen = new Set<string>();
  return draft.removeFaces((face) => {
    const key = String(identity(face).toSorted((a, b) => a - b));
    if (seen.has(key)) return true;
    seen.add(key);
    return false;
  });
}
