import type { Vector3 } from '../linalg/vector3.ts';
import type { EnergyTerm } from '../kernels/energy.ts';
import type { Cloth } from '../scene/cloth.ts';

/** kg/m³ */
export const AIR_DENSITY = 1.2;

/** The pressure of the air on the cloth's faces. A scene that names no wind has none at all. */
export function windTerms({ mesh, wind, frameRate }: Cloth): EnergyTerm[] {
  if (wind === undefined) return [];
  return [{ kind: 'wind', vertices: mesh.triangles, parameters: windParameters(wind, frameRate) }];
}

/** `rate` is the steps in a second. */
export function windParameters(wind: Vector3, rate: number): number[] {
  return [...wind.map((speed) => speed / rate), (AIR_DENSITY * rate ** 2) / 2];
}
