import type { EnergyTerm } from '../kernels/energy.ts';
import { vertexAreas } from '../mesh/measure.ts';
import type { Cloth } from '../scene/cloth.ts';

/** m/s², along −Z. */
export const GRAVITY = 9.81;

/** Lumped, in kg. */
export function vertexMasses({ mesh, material }: Pick<Cloth, 'mesh' | 'material'>): Float64Array {
  return vertexAreas(mesh).map((area) => area * material.density);
}

/** Inertia, air drag and gravity. */
export function inertiaTerm(cloth: Cloth): EnergyTerm {
  const { frameRate, material } = cloth;
  const masses = Array.from(vertexMasses(cloth));
  const perKilogram = [frameRate ** 2, material.damping * frameRate, GRAVITY];
  return {
    kind: 'inertia',
    vertices: masses.map((_, vertex) => vertex),
    parameters: masses.flatMap((mass) => perKilogram.map((factor) => factor * mass)),
  };
}
