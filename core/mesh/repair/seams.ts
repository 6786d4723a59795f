import { cross, dot, length, positionOf, subtract } from '../../linalg/vector3.ts';
import { boundarySides, edgeKey, nextCorner } from '../topology.ts';
import type { Draft } from './draft.ts';

/** Two faces closer than 1° about their edge lie on one another. */
const OVERLAP_COSINE = Math.cos(Math.PI / 180);
const MAX_FACES_AT_A_SEAM = 8;

/** Gives each vertex the first one asked about that is in the same place. */
export function placeFinder({ positions, tolerance }: Draft): (vertex: number) => number {
  const firstAt = new Map<string, number>();
  return (vertex) => {
    const cell = String(positionOf(positions, vertex).map((part) => Math.round(part / tolerance)));
    const first = firstAt.get(cell) ?? vertex;
    firstAt.set(cell, first);
    return first;
  };
}

/** The ends of an open side, ordered by place, and its face's third vertex. */
type OpenSide = [low: number, high: number, far: number];

function anyOverlap({ positions }: Draft, sides: readonly OpenSide[]): boolean {
  const normals = sides.map((side) => {
    const [low, high, far] = side.map((vertex) => positionOf(positions, vertex));
    return cross(subtract(high, low), subtract(far, low));
  });
  return normals.some((a, at) =>
    normals.slice(0, at).some((b) => dot(a, b) > OVERLAP_COSINE * length(a) * length(b)),
  );
}

/**
 * Joins open edges that run along one another, and returns a vertex for each merge. Layers
 * that touch at a point, at inner vertices, or by lying on one another stay apart.
 */
export function weldSeams(draft: Draft): number[] {
  const triangles = draft.faces.flat();
  const placeOf = placeFinder(draft);
  const seams = new Map<number, OpenSide[]>();
  for (const side of boundarySides(triangles)) {
    const end = nextCorner(side);
    const [a, b, far] = [triangles[side], triangles[end], triangles[nextCorner(end)]];
    const [placeA, placeB] = [placeOf(a), placeOf(b)];
    const sides = seams.get(edgeKey(placeA, placeB)) ?? [];
    sides.push(placeA < placeB ? [a, b, far] : [b, a, far]);
    seams.set(edgeKey(placeA, placeB), sides);
  }
  const welded: number[] = [];
  for (const sides of seams.values()) {
    if (sides.length < 2 || sides.length > MAX_FACES_AT_A_SEAM) continue;
    if (anyOverlap(draft, sides)) continue;
    for (const side of sides) {
      for (const end of [0, 1])
        if (draft.merged.join(sides[0][end], side[end])) welded.push(side[end]);
    }
  }
  if (welded.length > 0) draft.applyMerges();
  return welded;
}
