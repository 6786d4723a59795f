import type { Material } from './material.ts';

/** Estimates that all the measured fabrics share: a flat plate in air, and a little viscosity. */
const SHELL_IN_AIR = {
  model: 'shell',
  poisson: 0,
  damping: 0,
  internalDamping: 0.01,
  drag: 1.2,
  linearDrag: 0.1,
  addedMass: 0.2,
} as const;

type WarpAndWeft = [warp: number, weft: number];

function measured(
  density: number,
  [stretch, weftStretch]: WarpAndWeft,
  shear: number,
  [bend, weftBend]: WarpAndWeft,
): Material {
  return { ...SHELL_IN_AIR, density, stretch, weftStretch, shear, bend, weftBend };
}

/** Stored results depend on these values, so they never change. The manual gives each one's source. */
export const FABRICS = {
  'woven-cotton': measured(0.15, [10_350, 3950], 65, [2.8e-5, 1.65e-5]),
  silk: measured(0.083, [1790, 774], 103, [3.5e-6, 3e-6]),
  denim: measured(0.324, [2028, 411], 53, [1.04e-4, 4.1e-5]),
  jersey: measured(0.187, [69, 33], 37, [5.8e-6, 3.6e-6]),
  'wool-suiting': measured(0.235, [12_400, 4630], 24, [1.9e-5, 1.26e-5]),
  towelling: measured(0.45, [2930, 2840], 65, [6.4e-5, 3.8e-5]),
  // Worked out from the Codim-IPC project's table of fabrics. They are far limper than real cloth.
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
