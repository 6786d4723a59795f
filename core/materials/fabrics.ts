import type { Material } from './material.ts';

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
