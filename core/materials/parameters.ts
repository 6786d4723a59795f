import { z } from 'zod';

/** m/s², along −Z. */
export const GRAVITY = 9.81;
/** N/m: a gentle pull by hand. */
export const HANDLING_TENSION = 10;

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
  /** 1/s: a drag on every motion, which also slows a fall. */
  damping: z.number().min(0).max(1e6),
  /** N/m. `stretch` is then the warp's. */
  weftStretch: z.number().positive().max(1e12).optional(),
  /** N/m: the shear modulus times the thickness. At most a quarter of the lesser stretch counts. */
  shear: z.number().positive().max(1e12).optional(),
  /** N·m. `bend` is then the warp's. */
  weftBend: z.number().min(0).max(1e12).optional(),
  /** s: Kelvin–Voigt viscosity over stiffness. It resists only a change of shape. */
  internalDamping: z.number().min(0).max(100).optional(),
  /** The drag coefficient across the surface. */
  drag: z.number().min(0).max(1000).optional(),
  /** N·s/m³: the drag across the surface that grows with speed, and not with its square. */
  linearDrag: z.number().min(0).max(1e6).optional(),
  /** The depth of air that the cloth carries along, over the root of the cloth's area. */
  addedMass: z.number().min(0).max(100).optional(),
});

export type MaterialParameters = Readonly<z.output<typeof parametersSchema>>;

/** Those that only the shell model has. */
export const SHELL_PARAMETERS = ['weftStretch', 'shear', 'weftBend', 'internalDamping'] as const;

export function hasAir({ drag, linearDrag, addedMass }: MaterialParameters): boolean {
  return (drag ?? linearDrag ?? addedMass) !== undefined;
}
