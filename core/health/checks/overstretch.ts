import { dot, length, normalised, type Point, positionOf, subtract } from '../../linalg/vector3.ts';
import { GRAVITY, HANDLING_TENSION, type MaterialParameters } from '../../materials/parameters.ts';
import { boundingBox, triangleAreas } from '../../mesh/measure.ts';
import { pointAlong } from '../../mesh/segment-crossing.ts';
import { nextCorner, sidesByEdge } from '../../mesh/topology.ts';
import type { Check } from '../check.ts';
import { describePlace, type Finding } from '../problem.ts';

/** The strain that any cloth may have. */
const FREE_STRAIN = 0.15;
/** The force of a hard shake, over the cloth's weight. */
const LOAD_FACTOR = 3;
const STRAIN_OF_UNKNOWN_MATERIAL = 1;

/**
 * m/N: the strain for a unit tension, at an angle to the warp with this squared cosine. This is the
 * off-axis compliance of an orthotropic sheet with no Poisson effect.
 */
function compliance(material: MaterialParameters, cosineSquared: number): number {
  const { stretch, weftStretch = stretch, shear = Infinity } = material;
  const sineSquared = 1 - cosineSquared;
  const bias = Math.min(stretch, weftStretch, 4 * shear);
  const shearCompliance = 4 / bias - 1 / stretch - 1 / weftStretch;
  return (
    cosineSquared ** 2 / stretch +
    sineSquared ** 2 / weftStretch +
    cosineSquared * sineSquared * shearCompliance
  );
}

/**
 * An edge that is longer than handling and the cloth's own weight explain for this material. A short
 * edge is no fault, since the shell model is soft in compression.
 */
export const overstretch: Check = ({ cloth, obeysMaterial }) => {
  const { mesh, material, warp } = cloth;
  const weight =
    GRAVITY * material.density * triangleAreas(mesh).reduce((sum, area) => sum + area, 0);
  const size = length(boundingBox(mesh.positions).size);
  const edges = Array.from(sidesByEdge(mesh.triangles).values(), ([side]) => {
    const [from, to] = [mesh.triangles[side], mesh.triangles[nextCorner(side)]];
    const span = subtract(positionOf(mesh.positions, to), positionOf(mesh.positions, from));
    const cosine = warp ? dot(normalised(span), positionOf(warp, Math.floor(side / 3))) : 1;
    const give = compliance(material, cosine ** 2);
    /** Where the load is spread over this width of cloth. */
    const allowedStrain = (width: number): number =>
      obeysMaterial
        ? FREE_STRAIN + give * (HANDLING_TENSION + (LOAD_FACTOR * weight) / width)
        : STRAIN_OF_UNKNOWN_MATERIAL;
    return { from, to, restLength: length(span), allowedStrain };
  });
  const ends = Uint32Array.from(edges.flatMap(({ from, to }) => [3 * from, 3 * to]));
  const safeSquares = Float64Array.from(
    edges,
    ({ restLength, allowedStrain }) => (restLength * (1 + allowedStrain(size / 2))) ** 2,
  );
  let worst: (Pick<Finding, 'frame' | 'place'> & { strain: number }) | undefined;

  return {
    see({ frame, positions: p, held }) {
      let holds: Point[] | undefined;
      for (let edge = 0; edge < safeSquares.length; edge++) {
        const a = ends[2 * edge];
        const b = ends[2 * edge + 1];
        const square = (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
        if (square <= safeSquares[edge]) continue;
        const { from, to, restLength, allowedStrain } = edges[edge];
        const strain = Math.sqrt(square) / restLength - 1;
        if (worst && !(strain > worst.strain)) continue;
        // The load gathers towards a grasp, until one edge carries it all.
        holds ??= held.flat().map((vertex) => positionOf(mesh.positions, vertex));
        const middle = pointAlong(mesh.positions, from, to, 0.5);
        const width = holds.reduce(
          (least, hold) => Math.min(least, length(subtract(hold, middle))),
          size / 2,
        );
        if (strain > allowedStrain(Math.max(width, restLength))) {
          worst = { frame, place: pointAlong(p, from, to, 0.5), strain };
        }
      }
    },
    findings() {
      if (!worst) return [];
      const { frame, place, strain } = worst;
      const message =
        `The cloth is stretched by ${Math.round(100 * strain)}% at ${describePlace(place)}. ` +
        'Look for grasps that pull apart or jump, and for cloth that is caught.';
      return [{ kind: 'overstretch', frame, place, message }];
    },
  };
};
