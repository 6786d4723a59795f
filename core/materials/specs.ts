import { z } from 'zod';
import { FABRIC_NAMES, FABRICS } from './fabrics.ts';
import { type Material, materialSchema } from './material.ts';
import { MATERIAL_MODELS } from './models/registry.ts';

function sharesUnits(model: Material['model'], other: Material['model']): boolean {
  return MATERIAL_MODELS[model].bendUnit === MATERIAL_MODELS[other].bendUnit;
}

/** A fabric with any parameters changed, or the parameters alone. See `resolveMaterial`. */
export const materialSpecSchema = z
  .strictObject({ fabric: z.enum(FABRIC_NAMES).optional(), ...materialSchema.partial().shape })
  .superRefine((material, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    if (!material.fabric) {
      for (const key of ['model', 'density', 'stretch', 'bend'] as const) {
        if (material[key] === undefined) refuse(key, 'is missing; give it, or name a fabric');
      }
    } else if (material.model && !sharesUnits(material.model, FABRICS[material.fabric].model)) {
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
