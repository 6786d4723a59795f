// A material as a scene file gives it, and the parameters that it stands for.
import { z } from 'zod';
import { FABRIC_NAMES, FABRICS } from './fabrics.ts';
import { type Material, materialSchema } from './material.ts';
import { bendingLengthOfDrape, DRAPE_RANGE, rigidityOf, stiffnessOf } from './measurements.ts';
import { MATERIAL_MODELS, type MaterialModelName } from './models/registry.ts';
import { parametersSchema, SHELL_PARAMETERS } from './parameters.ts';

/** A value past the limit is most often in another unit, so the message names the right one. */
const measurement = (least: number, most: number, unit: string): z.ZodNumber =>
  z
    .number()
    .min(least)
    .refine((value) => value <= most, { error: `is ${unit}, and at most ${most}`, abort: true });

const bendingLength = measurement(1e-3, 0.5, 'in metres');
const stripLength = measurement(1e-4, 10, 'in metres');
const stretchTest = z
  .strictObject({
    width: stripLength,
    length: stripLength,
    mass: measurement(1e-4, 50, 'in kg'),
    extension: stripLength,
  })
  .refine(({ length, extension }) => extension <= 2 * length, {
    path: ['extension'],
    error: 'is how much longer the strip became, and at most twice its length',
  })
  .refine((test) => parametersSchema.shape.stretch.safeParse(stiffnessOf(test)).success, {
    path: ['extension'],
    error: 'is too small for any cloth under this mass; it is in metres',
    when: ({ issues }) => issues.length === 0,
  });
const GRAIN_FAULT = 'must be "uv", or a direction [x, y, z] that is not zero';
const part = z.number().min(-1e4).max(1e4);

const measurementsSchema = z.object({
  bendingLength,
  weftBendingLength: bendingLength,
  drape: measurement(0, DRAPE_RANGE.most, 'a share').refine(
    (drape) => drape >= DRAPE_RANGE.least,
    `says little below ${DRAPE_RANGE.least}; measure "bendingLength"`,
  ),
  stretchTest,
  weftStretchTest: stretchTest,
});

const fields = z.strictObject({
  fabric: z.enum(FABRIC_NAMES).optional(),
  ...materialSchema.partial().shape,
  ...measurementsSchema.partial().shape,
  /** The warp runs along the mesh's V coordinate, or along this direction in the rest shape. */
  grain: z
    .union(
      [
        z.literal('uv'),
        z.tuple([part, part, part]).refine((axis) => axis.some(Boolean), GRAIN_FAULT),
      ],
      GRAIN_FAULT,
    )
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

function without<Fields extends object>(fields: Fields, keys: readonly string[]): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter(([key]) => !keys.includes(key)),
  ) as Fields;
}

/** Every material has a `poisson`, since stored hashes cover it. */
const absentFrom = (model: MaterialModelName): Key[] =>
  MATERIAL_MODELS[model].unusedParameters.filter((key) => key !== 'poisson');

/** Whether the model tells the warp from the weft, and so has a grain and can be measured. */
export function hasThreads(model: MaterialModelName): boolean {
  return !absentFrom(model).includes('weftBend');
}

export function isMeasured(spec: MaterialSpec): boolean {
  return given(spec, MEASUREMENTS).length > 0;
}

function fabricOf(spec: MaterialSpec): Material | undefined {
  const isOnlyMeasured = !spec.model && isMeasured(spec);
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
  const dropped = absentFrom(model);
  // A value for the warp stands for the weft too, unless that has its own.
  if (stated.bend !== undefined && stated.weftBend === undefined) dropped.push('weftBend');
  if (stated.stretch !== undefined && stated.weftStretch === undefined) dropped.push('weftStretch');
  return without({ ...material, model }, dropped);
}

/** The measurements that these changes overrule. */
function overruledBy(changes: Partial<Material>, model: MaterialModelName): readonly Key[] {
  if (!hasThreads(model)) return MEASUREMENTS;
  // A bending length stands for another rigidity in a cloth of another weight.
  const changed = [...Object.keys(changes), ...('density' in changes ? ['bend', 'weftBend'] : [])];
  return Object.entries(ALTERNATIVES).flatMap(([name, keys]) =>
    changed.includes(name) ? keys.slice(1) : [],
  );
}

/** The spec with these parameters set, and all others as they were. */
export function withParameters(spec: MaterialSpec, changes: Partial<Material>): MaterialSpec {
  const before = resolveMaterial(spec);
  const carried = without(before, absentFrom(changes.model ?? before.model));
  const wanted = resolveMaterial({ ...carried, ...changes });
  const { model, stretch, bend } = wanted;
  // A measurement can imply a fabric and a model, and the warp's value can stand for the weft's.
  const fabric = spec.fabric ?? (fabricOf(spec) && TYPICAL_FABRIC);
  const next = without<MaterialSpec>(
    {
      ...spec,
      ...(fabric && { fabric }),
      ...changes,
      ...(MATERIAL_MODELS[model].bendUnit !== 'N·m' && { stretch, bend }),
    },
    [...overruledBy(changes, model), ...absentFrom(model)],
  );
  const reached: Record<string, unknown> = resolveMaterial(next);
  const missed = Object.entries(wanted).filter(([key, value]) => reached[key] !== value);
  return { ...next, ...Object.fromEntries(missed) };
}
