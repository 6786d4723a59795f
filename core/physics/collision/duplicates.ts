// A vertex that lies on a layer is close to the triangle under it, and also to the edges and corners
// of that triangle's neighbours. Those pairs have slanting normals. With springs of their own they
// would make a flat layer feel bumpy, and grip more than its friction says.
import type { Proximities } from '../../kernels/collision-detector.ts';

/** As a share of its gap: a duplicate that ends this close is needed after all. */
export const DUPLICATE_REACH = 0.6;
/** The cosine of the angle within which two normals are of the same side. */
const SAME_SIDE = 0.5;

/**
 * Leaves out each pair of a vertex and the rim of a triangle, where the vertex has a nearer pair on
 * the same side.
 */
export function withoutDuplicates(pairs: Proximities, vertexCount: number): Proximities {
  // Each vertex's pairs, as a linked list.
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(pairs.count);
  for (let index = 0; index < pairs.count; index++) {
    pairs.select(index);
    if (pairs.areEdges) continue;
    earlier[index] = latest[pairs.vertex(0)];
    latest[pairs.vertex(0)] = index;
  }
  const isDuplicate = (index: number): boolean => {
    pairs.select(index);
    const distance = pairs.endDistance;
    if (pairs.areEdges || distance <= DUPLICATE_REACH * pairs.gap) return false;
    if (pairs.weight(1) !== 0 && pairs.weight(2) !== 0 && pairs.weight(3) !== 0) return false;
    const [x, y, z] = [pairs.normal(0), pairs.normal(1), pairs.normal(2)];
    for (let other = latest[pairs.vertex(0)]; other >= 0; other = earlier[other]) {
      pairs.select(other);
      const isNearer =
        pairs.endDistance < distance || (pairs.endDistance === distance && other < index);
      if (isNearer && x * pairs.normal(0) + y * pairs.normal(1) + z * pairs.normal(2) > SAME_SIDE)
        return true;
    }
    return false;
  };
  const kept: number[] = [];
  for (let index = 0; index < pairs.count; index++) if (!isDuplicate(index)) kept.push(index);
  return pairs.only(kept);
}
