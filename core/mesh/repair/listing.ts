import type { Vector3 } from '../../linalg/vector3.ts';
import type { Repair, RepairKind } from '../imported-mesh.ts';

const MAX_PLACES = 500;

const WORDING: Record<RepairKind, [verb: string, one: string, many: string]> = {
  'split-seams': ['welded', 'vertex along a split seam', 'vertices along split seams'],
  'zero-area-faces': ['removed', 'zero-area face', 'zero-area faces'],
  slivers: ['merged', 'sliver into its neighbours', 'slivers into their neighbours'],
  'duplicate-faces': ['removed', 'duplicate face', 'duplicate faces'],
  'mixed-winding': ['turned over', 'face wound the other way', 'faces wound the other way'],
  'unused-vertices': ['removed', 'unused vertex', 'unused vertices'],
  'non-manifold-edges': ['kept', 'non-manifold edge as a seam', 'non-manifold edges as seams'],
  'other-pieces': ['left out', 'piece', 'pieces'],
  'back-faces': ['dropped', 'back face', 'back faces'],
  'near-seams': ['welded', 'pair of vertices across a gap', 'pairs of vertices across gaps'],
  stitches: ['sewed', 'stitch', 'stitches'],
  simplified: ['simplified away', 'vertex', 'vertices'],
};

/** Each fault is given by its vertices, and is placed at their centre. */
export function listRepairs(
  positions: Float64Array,
  faults: Partial<Record<RepairKind, readonly (readonly number[])[]>>,
): Repair[] {
  const centre = (vertices: readonly number[]): Vector3 =>
    [0, 1, 2].map(
      (axis) => vertices.reduce((sum, at) => sum + positions[3 * at + axis], 0) / vertices.length,
    ) as Vector3;
  return (Object.keys(WORDING) as RepairKind[]).flatMap((kind) => {
    const found = faults[kind] ?? [];
    const [count, [verb, one, many]] = [found.length, WORDING[kind]];
    if (count === 0) return [];
    const stride = Math.ceil(count / MAX_PLACES);
    const places = found.filter((_, at) => at % stride === 0).map(centre);
    return [{ kind, count, message: `${verb} ${count} ${count === 1 ? one : many}`, places }];
  });
}
