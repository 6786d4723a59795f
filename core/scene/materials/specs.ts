import { z } from 'zod';
import { FABRIC_NAMES, FABRICS } from './fabrics.ts';
import type { Material } from './material.ts';

/** A fabric with any parameters changed, or the parameters alone. See `resolveMaterial`. */
export const materialSpecSchema = z
  .strictObject({
    fabric: z.enum(FABRIC_NAMES).optional(),
    model: z.enum(['mass-spring', 'fem']).optional(),
    density: z.number().positive().max(1e6).optional(),
    stretch: z.number().positive().max(1e12).optional(),
    bend: z.number().min(0).max(1e12).optional(),
    poisson: z.number().min(0).max(0.5).optional(),
    damping: z.number().min(0).max(1e6).optional(),
  })
  .superRefine((material, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    if (!material.fabric) {
      for (const key of ['model', 'density', 'stretch', 'bend'] as const) {
        if (material[key] === undefined) refuse(key, 'is missing; give it, or name a fabric');
      }
    } else if (material.model === 'mass-spring') {
      for (const key of ['stretch', 'bend'] as const) {
        if (material[key] === undefined) refuse(key, "is missing; a fabric's is for the FEM model");
      }
    }
  });

export type MaterialSpec = z.output<typeof materialSpecSchema>;

export function resolveMaterial(spec: MaterialSpec): Material {
  // Without a fabric the schema requires all but these two.
  const base = spec.fabric ? FABRICS[spec.fabric] : { poisson: 0.3, damping: 0 };
  const given = Object.entries(spec).filter(
    ([key, value]) => key !== 'fabric' && value !== undefined,
  );
  return { ...base, ...Object.fromEntries(given) } as Material;
}
