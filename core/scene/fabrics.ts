import type { Material } from './cloth.ts';
import type { MaterialSpec } from './schema.ts';

/** Starting points, worked out from the Codim-IPC project's table of fabrics. */
export const FABRICS = {
  cotton: { model: 'fem', density: 0.15, stretch: 261, bend: 2.3e-6, poisson: 0.243, damping: 1 },
  wool: { model: 'fem', density: 0.235, stretch: 97, bend: 2.8e-6, poisson: 0.277, damping: 1 },
  polyester: {
    model: 'fem',
    density: 0.165,
    stretch: 120,
    bend: 0.75e-6,
    poisson: 0.381,
    damping: 1,
  },
} as const satisfies Record<string, Material>;

export type FabricName = keyof typeof FABRICS;
export const FABRIC_NAMES = Object.keys(FABRICS) as FabricName[];

export function resolveMaterial(spec: MaterialSpec): Material {
  // Without a fabric the schema requires all but these two.
  const base = spec.fabric ? FABRICS[spec.fabric] : { poisson: 0.3, damping: 0 };
  const given = Object.entries(spec).filter(
    ([key, value]) => key !== 'fabric' && value !== undefined,
  );
  return { ...base, ...Object.fromEntries(given) } as Material;
}
