// What a cloth can be coloured by. Each gives one number for each vertex.
import { meshEdges } from '../../core/mesh/topology.ts';
import type { TriangleMesh } from '../../core/mesh/triangle-mesh.ts';
import type { ClothEnergy } from '../../core/physics/cloth-energy.ts';

export type Positions = Float32Array | Float64Array;

function gap(a: Positions, inA: number, b: Positions, inB: number): number {
  const x = a[3 * inA] - b[3 * inB];
  const y = a[3 * inA + 1] - b[3 * inB + 1];
  const z = a[3 * inA + 2] - b[3 * inB + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** In mm. */
export function vertexErrors(learned: Positions, reference: Positions): Float32Array {
  const errors = new Float32Array(learned.length / 3);
  for (let at = 0; at < errors.length; at++) errors[at] = 1000 * gap(learned, at, reference, at);
  return errors;
}

/** Gives the largest change in length among each vertex's edges, in per cent. */
export function strainGauge(mesh: TriangleMesh): (positions: Positions) => Float32Array {
  const edges = meshEdges(mesh);
  const restLengths = Float64Array.from({ length: edges.length / 2 }, (_, edge) =>
    gap(mesh.positions, edges[2 * edge], mesh.positions, edges[2 * edge + 1]),
  );
  return (positions) => {
    const strains = new Float32Array(positions.length / 3);
    for (let edge = 0; edge < restLengths.length; edge++) {
      const a = edges[2 * edge];
      const b = edges[2 * edge + 1];
      const strain = 100 * Math.abs(gap(positions, a, positions, b) / restLengths[edge] - 1);
      strains[a] = Math.max(strains[a], strain);
      strains[b] = Math.max(strains[b], strain);
    }
    return strains;
  };
}

/**
 * In N: the size of ∂L_phys/∂p on three frames in a row, less that on the reference's three if they
 * are given. It is 0 at grasped vertices.
 */
export function leftoverForces(
  energy: ClothEnergy,
  frames: readonly Positions[],
  references?: readonly Positions[],
): Float32Array {
  const gradientOn = ([twoBack, oneBack, positions]: readonly Positions[]): Float64Array => {
    energy.evaluate(twoBack, oneBack, positions);
    return energy.gradient.slice();
  };
  const gradient = gradientOn(frames);
  const zero = references ? gradientOn(references) : new Float64Array(gradient.length);
  const forces = new Float32Array(gradient.length / 3);
  for (let at = 0; at < forces.length; at++) forces[at] = gap(gradient, at, zero, at);
  return forces;
}

/** A top for a colour scale that a few extreme vertices cannot stretch. */
export function bulkOf(values: Float32Array): number {
  let squares = 0;
  let most = 0;
  for (let at = 0; at < values.length; at++) {
    squares += values[at] * values[at];
    most = Math.max(most, values[at]);
  }
  return Math.min(most, 2 * Math.sqrt(squares / values.length));
}

/** The next round figure, for the end of a scale. */
export function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  const digit = [1, 1.5, 2, 3, 4, 5, 6, 8].find((each) => each * 10 ** exponent >= value) ?? 10;
  return Number(`${digit}e${exponent}`);
}
