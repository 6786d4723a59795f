// A material as a scene file gives it, and the parameters that it stands for.
import { z } from 'zod';
import { FABRIC_NAMES, FABRICS } from './fabrics.ts';
import { type Material, materialSchema } from './material.ts';
import { bendingLengthOfDrape, DRAPE_RANGE, rigidityOf, stiffnessOf } from './measurements.ts';
import { MATERIAL_MODELS } from './models/registry.ts';
import { SHELL_PARAMETERS } from './parameters.ts';

const bendingLength = z.number().min(1e-3).max(0.5, 'is in metres, and at most 0.5');
const stripLength = z.number().min(1e-4).max(10, 'is in metres, and at most 10');
const stretchTest = z
  .strictObject({
    width: stripLength,
    length: stripLength,
    mass: z.number().min(1e-4).max(50, 'is in kg, and at most 50'),
    extension: stripLength,
  })
  .refine(({ length, extension }) => extension <= 2 * length, {
    path: ['extension'],
    error: 'is how much longer the strip became, and at most twice its length',
  });
const part = z.number().min(-1e4).max(1e4);

const measurementsSchema = z.object({
  bendingLength,
  weftBendingLength: bendingLength,
  drape: z
    .number()
    .min(DRAPE_RANGE.least, `says little below ${DRAPE_RANGE.least}; measure "bendingLength"`)
    .max(DRAPE_RANGE.most, `is a share, and at most ${DRAPE_RANGE.most}`),
  stretchTest,
  weftStretchTest: stretchTest,
});

const fields = z.strictObject({
  fabric: z.enum(FABRIC_NAMES).optional(),
  ...materialSchema.partial().shape,
  ...measurementsSchema.partial().shape,
  /** The warp runs along the mesh's V coordinate, or along this direction in the rest shape. */
  grain: z
    .union([z.literal('uv'), z.tuple([part, part, part]).refine((axis) => axis.some(Boolean))], {
      error: 'must be "uv", or a direction [x, y, z] that is not zero',
    })
    .optional(),
});

export type MaterialSpec = z.output<typeof fields>;
type Key = keyof MaterialSpec;

const MEASUREMENTS = measurementsSchema.keyof().options;
/** Each list says the same thing in several ways. */
const ALTERNATIVES = {
  bend: ['bend', 'bendingLength', 'drape'],
  weftBend: ['weftBend', 'weftBendingLength', 'drape'],
  stretch: ['stretch', 'stretchTest'],
  weftStretch: ['weftStretch', 'weftStretchTest'],
} as const satisfies Record<string, readonly Key[]>;

/** What a cloth that was only weighed and measured is otherwise taken to be like. */
const TYPICAL_FABRIC = 'woven-cotton';

const given = (spec: MaterialSpec, keys: readonly Key[]): Key[] =>
  keys.filter((key) => spec[key] !== undefined);

function fabricOf(spec: MaterialSpec): Material | undefined {
  const isOnlyMeasured = !spec.model && given(spec, MEASUREMENTS).length > 0;
  const name = spec.fabric ?? (isOnlyMeasured ? TYPICAL_FABRIC : undefined);
  return name && FABRICS[name];
}

function faultsOf(spec: MaterialSpec): [Key, string][] {
  const fabric = fabricOf(spec);
  const missing = (keys: readonly Key[], remedy: string): [Key, string][] =>
    keys.flatMap((key) => {
      const ways = key === 'bend' || key === 'stretch' ? ALTERNATIVES[key] : [key];
      return given(spec, ways).length > 0 ? [] : [[key, `is missing; ${remedy}`]];
    });
  const faults = Object.values(ALTERNATIVES).flatMap((keys): [Key, string][] => {
    const [first, second] = given(spec, keys);
    return second ? [[second, `says the same as "${first}"; give only one of them`]] : [];
  });
  if (!spec.fabric) {
    const needed: Key[] = fabric ? ['density', 'bend'] : ['model', 'density', 'stretch', 'bend'];
    faults.push(...missing(needed, 'give it, or name a fabric'));
  }
  if (spec.model && MATERIAL_MODELS[spec.model].bendUnit !== 'N·m') {
    if (fabric) faults.push(...missing(['stretch', 'bend'], "a fabric's is for the FEM model"));
    for (const key of given(spec, [...MEASUREMENTS, ...SHELL_PARAMETERS])) {
      faults.push([key, 'needs "model": "shell"']);
    }
  }
  return faults;
}

/** A fabric with any parameters changed or measured, or the parameters alone. */
export const materialSpecSchema = fields.superRefine((spec, context) => {
  for (const [key, message] of faultsOf(spec))
    context.addIssue({ code: 'custom', path: [key], message });
});

/** The parameters that the spec itself gives, be it through a measurement. */
function statedParameters(spec: MaterialSpec, density: number): Partial<Material> {
  const warpLength =
    spec.drape === undefined ? spec.bendingLength : bendingLengthOfDrape(spec.drape);
  const measured = {
    bend: warpLength && rigidityOf(warpLength, density),
    weftBend: spec.weftBendingLength && rigidityOf(spec.weftBendingLength, density),
    stretch: spec.stretchTest && stiffnessOf(spec.stretchTest),
    weftStretch: spec.weftStretchTest && stiffnessOf(spec.weftStretchTest),
  };
  const entries = [...Object.entries(spec), ...Object.entries(measured)];
  return Object.fromEntries(
    entries.filter(([key, value]) => key in materialSchema.shape && value !== undefined),
  );
}

export function resolveMaterial(spec: MaterialSpec): Material {
  // Without a fabric the schema requires all but these two.
  const base: Partial<Material> = fabricOf(spec) ?? { poisson: 0.3, damping: 0 };
  const stated = statedParameters(spec, (spec.density ?? base.density) as number);
  const material = { ...base, ...stated } as Material;
  // A plain `fem` has the same units, but neither threads nor a stiffness that a ruler would confirm.
  const needsShell = given(spec, [...MEASUREMENTS, ...SHELL_PARAMETERS]).length > 0;
  const model = needsShell && material.model === 'fem' ? 'shell' : material.model;
  const dropped = new Set<string>(
    MATERIAL_MODELS[model].unusedParameters.filter((key) => key !== 'poisson'),
  );
  // A value for the warp stands for the weft too, unless that has its own.
  if (stated.bend !== undefined && stated.weftBend === undefined) dropped.add('weftBend');
  if (stated.stretch !== undefined && stated.weftStretch === undefined) dropped.add('weftStretch');
  return Object.fromEntries(
    Object.entries({ ...material, model }).filter(([key]) => !dropped.has(key)),
  ) as Material;
}

/** The spec with these parameters set, in place of any measurements that gave them. */
export function withParameters(spec: MaterialSpec, changes: Partial<Material>): MaterialSpec {
  const before = resolveMaterial(spec);
  const replaced = new Set<string>(
    Object.entries(ALTERNATIVES).flatMap(([name, keys]) => (name in changes ? keys.slice(1) : [])),
  );
  const kept = Object.fromEntries(Object.entries(spec).filter(([key]) => !replaced.has(key)));
  const wanted: Record<string, unknown> = { ...before, ...changes };
  // A measurement can imply a fabric and a model, and the warp's value can stand for the weft's.
  const fabric = spec.fabric ?? (fabricOf(spec) && TYPICAL_FABRIC);
  const next: MaterialSpec = { ...kept, ...(fabric && { fabric }), ...changes };
  const reached: Record<string, unknown> = resolveMaterial(next);
  return {
    ...next,
    ...Object.fromEntries(Object.entries(wanted).filter(([key, value]) => reached[key] !== value)),
  };
}
