import type { EnergyTerm } from '../kernels/energy.ts';
import type { Cloth } from '../scene/cloth.ts';
import { GRAVITY, vertexMasses } from './inertia.ts';

/** m: how far a vertex sinks into an obstacle under its own weight. */
const SINK_UNDER_WEIGHT = 1e-5;

/** A penalty on each vertex's depth inside each obstacle. */
export function contactTerms(cloth: Cloth): EnergyTerm[] {
  const stiffness = Array.from(vertexMasses(cloth), (mass) => (mass * GRAVITY) / SINK_UNDER_WEIGHT);
  const vertices = stiffness.map((_, vertex) => vertex);
  return cloth.obstacles.map(({ center, radius }) => ({
    kind: 'sphere',
    vertices,
    parameters: [...stiffness, ...center, radius],
  }));
}
