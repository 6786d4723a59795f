import type { EnergyTerm } from '../kernels/energy.ts';
import type { Cloth } from '../scene/cloth.ts';

/** kg/m³ */
export const AIR_DENSITY = 1.2;

/** The pressure of the air on the cloth's faces. A scene that names no wind has none at all. */
export function windTerms({ mesh, wind, frameRate }: Cloth): EnergyTerm[] {
  if (wind === undefined) return [];
  const parameters = [
    ...wind.map((speed) => speed / frameRate),
    (AIR_DENSITY * frameRate ** 2) / 2,
  ];
  return [{ kind: 'wind', vertices: mesh.triangles, parameters }];
}
