import { z } from 'zod';

/** The numbers that describe a material, in a scene file and in a model file alike. */
export const parametersSchema = z.object({
  /** kg/m² */
  density: z.number().positive().max(1e6),
  /** N/m: an edge spring's stiffness, or Young's modulus × thickness. */
  stretch: z.number().positive().max(1e12),
  /** A two-edge spring's stiffness in N/m, or the plate rigidity in N·m. */
  bend: z.number().min(0).max(1e12),
  /** Poisson's ratio. The mass-spring model ignores it. */
  poisson: z.number().min(0).max(0.5),
  /** Air drag, 1/s. */
  damping: z.number().min(0).max(1e6),
});

export type MaterialParameters = Readonly<z.output<typeof parametersSchema>>;
