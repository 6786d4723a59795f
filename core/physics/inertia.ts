import type { EnergyTerm } from '../kernels/energy.ts';
import { GRAVITY } from '../materials/parameters.ts';
import { vertexAreas } from '../mesh/measure.ts';
import type { Cloth } from '../scene/cloth.ts';

/** Lumped, in kg. */
export function vertexMasses({ mesh, material }: Pick<Cloth, 'mesh' | 'material'>): Float64Array {
  return vertexAreas(mesh).map((area) => area * material.density);
}

/** Inertia, `damping` and gravity, for a step of one frame. */
export function inertiaTerm(cloth: Cloth): EnergyTerm {
  const { frameRate, material } = cloth;
  const masses = vertexMasses(cloth);
  const parameters = new Float64Array(3 * masses.length);
  writeInertia(parameters, masses, frameRate ** 2, material.damping * frameRate);
  return { kind: 'inertia', vertices: [...masses.keys()], parameters };
}

/** The rates are in 1/s²: what turns a distance from coasting, and a move, into an acceleration. */
export function writeInertia(
  parameters: Float64Array,
  masses: Float64Array,
  inertiaRate: number,
  dampingRate: number,
): void {
  for (let vertex = 0; vertex < masses.length; vertex++) {
    parameters[3 * vertex] = inertiaRate * masses[vertex];
    parameters[3 * vertex + 1] = dampingRate * masses[vertex];
    parameters[3 * vertex + 2] = GRAVITY * masses[vertex];
  }
}
