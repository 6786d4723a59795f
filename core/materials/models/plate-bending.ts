// The Hellan–Herrmann–Johnson plate, as Neunteufel and Schöberl (2019) apply it to nonlinear shells.
// Each hinge carries a bending moment, and a triangle's three moments fix its moment tensor. Unlike
// separate hinge springs, this converges to the plate's true stiffness on any triangulation.
import { incompleteCholesky, type LowerTriangle } from '../../linalg/incomplete-cholesky.ts';
import { hingeSides, meshHinges } from '../../mesh/topology.ts';
import { vertexCount } from '../../mesh/triangle-mesh.ts';
import type { Elasticity, RestShape } from '../material-model.ts';
import type { FlatTriangle } from './flat-triangle.ts';
import { restHinge } from './rest-hinge.ts';

const DROP_TOLERANCE = 1e-3;

/** Plate rigidities in N·m. That in twist is their geometric mean, which is isotropic where they are equal. */
export interface Rigidities {
  readonly warp: number;
  readonly weft: number;
}

/**
 * For each side, the moment tensor that has a unit total moment across that side and none across
 * the others, as a vector whose squared length is twice the triangle's complementary energy.
 */
function momentBasis({ sides, area }: FlatTriangle, { warp, weft }: Rigidities): number[][] {
  return sides.map((side, at) => {
    const [next, last] = [sides[(at + 1) % 3], sides[(at + 2) % 3]];
    const scale = (-Math.hypot(...side) * Math.sqrt(area)) / (2 * area) ** 2;
    return [
      (next[0] * last[0]) / Math.sqrt(warp),
      (next[1] * last[1]) / Math.sqrt(weft),
      (next[0] * last[1] + next[1] * last[0]) / Math.sqrt(2 * Math.sqrt(warp * weft)),
    ].map((part) => scale * part);
  });
}

/** A triangle that lies within one grasp cannot bend, so the cloth is clamped at the grasp's very edge. */
function rigidTriangles({ mesh: { triangles }, grasps }: RestShape): (side: number) => boolean {
  const graspOf = new Map(
    grasps.flatMap(({ vertices }, at) => vertices.map((vertex) => [vertex, at])),
  );
  return (side) => {
    const [a, b, c] = [0, 1, 2].map((at) => graspOf.get(triangles[side - (side % 3) + at]));
    return a !== undefined && a === b && a === c;
  };
}

export function plateBending(
  rest: RestShape,
  flat: readonly FlatTriangle[],
  rigidities: Rigidities,
): Omit<Elasticity, 'stretch'> {
  const { mesh } = rest;
  const isRigid = rigidTriangles(rest);
  const allVertices = meshHinges(mesh);
  const bends = rigidities.warp > 0 && rigidities.weft > 0;
  const hinges = hingeSides(mesh)
    .map((sides, at) => ({ sides, vertices: allVertices.subarray(4 * at, 4 * at + 4) }))
    .filter(({ sides }) => bends && !sides.every(isRigid));

  const hingesOf = flat.map((): { hinge: number; side: number; sign: number }[] => []);
  hinges.forEach(({ sides }, hinge) =>
    sides.forEach((side, at) => {
      // Two triangles that run the same way along their edge face opposite ways.
      const sign = at === 1 && mesh.triangles[side] === mesh.triangles[sides[0]] ? -1 : 1;
      if (!isRigid(side)) hingesOf[Math.floor(side / 3)].push({ hinge, side: side % 3, sign });
    }),
  );
  const compliance: LowerTriangle = hinges.map(() => new Map());
  hingesOf.forEach((members, triangle) => {
    const basis = momentBasis(flat[triangle], rigidities);
    for (const row of members) {
      for (const column of members.filter(({ hinge }) => hinge <= row.hinge)) {
        const product = basis[row.side].reduce(
          (sum, part, at) => sum + part * basis[column.side][at],
          0,
        );
        const entries = compliance[column.hinge];
        entries.set(row.hinge, (entries.get(row.hinge) ?? 0) + row.sign * column.sign * product);
      }
    }
  });

  let totalStiffness = 0;
  const parameters = hinges.flatMap(({ vertices }, at) => {
    const { cosine, sine, slopeSquared } = restHinge(mesh, vertices);
    const stiffness = 1 / (compliance[at].get(at) as number);
    totalStiffness += stiffness * slopeSquared;
    return [stiffness, cosine, sine, cosine, sine, 0];
  });
  return {
    bend: {
      kind: 'plate',
      vertices: hinges.flatMap(({ vertices }) => [...vertices]),
      parameters: [1, 0, ...parameters],
      attachment: { index: 1, values: incompleteCholesky(compliance, DROP_TOLERANCE) },
    },
    bendStiffness: totalStiffness / vertexCount(mesh),
  };
}
