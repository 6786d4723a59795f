import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FABRIC_NAMES, FABRICS } from '../../core/materials/fabrics.ts';
import type { Material } from '../../core/materials/material.ts';
import { bendingLengthOfDrape, stiffnessOf } from '../../core/materials/measurements.ts';
import { MATERIAL_MODEL_NAMES, MATERIAL_MODELS } from '../../core/materials/models/registry.ts';
import { parametersSchema, SHELL_PARAMETERS } from '../../core/materials/parameters.ts';
import {
  type MaterialSpec,
  materialSpecSchema,
  resolveMaterial,
  withParameters,
} from '../../core/materials/specs.ts';
import { parseScene } from '../../core/scene/schema.ts';

const STRIP = { width: 0.05, length: 0.2, mass: 0.5, extension: 0.02 };
const SPRINGS = { model: 'mass-spring', density: 0.2, stretch: 500, bend: 0.2 } as const;
const { silk } = FABRICS;

const resolved = (material: unknown) =>
  resolveMaterial(parseScene({ mesh: { kind: 'sheet', resolution: 3 }, material }).material);
const rigidity = (density: number, length: number) =>
  expect.closeTo(density * 9.81 * length ** 3, 12);
const amount = fc.double({ min: 0.01, max: 0.5, noNaN: true });
const isValid = (spec: unknown) => materialSpecSchema.safeParse(spec).success;

describe('a spec of the first release', () => {
  const RELEASED = {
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
  };
  const fields = {
    model: fc.constantFrom('fem', 'mass-spring'),
    density: amount,
    stretch: amount,
    bend: fc.oneof(fc.constant(0), amount),
    poisson: amount,
    damping: amount,
  };

  test.each(Object.entries(RELEASED))(
    'lays its values over %s, and gains no key',
    (fabric, base) => {
      const specs = fc
        .record(fields, { requiredKeys: [], noNullPrototype: true })
        .filter((spec) => spec.model !== 'mass-spring' || ('stretch' in spec && 'bend' in spec));
      fc.assert(
        fc.property(
          specs,
          (spec) => void expect(resolved({ fabric, ...spec })).toStrictEqual({ ...base, ...spec }),
        ),
      );
    },
  );

  test('without a fabric has the same two defaults', () => {
    const specs = fc.record(fields, { requiredKeys: ['model', 'density', 'stretch', 'bend'] });
    fc.assert(
      fc.property(
        specs,
        (spec) => void expect(resolved(spec)).toStrictEqual({ poisson: 0.3, damping: 0, ...spec }),
      ),
    );
  });
});

test.each(FABRIC_NAMES)('%s resolves to its own values', (fabric) => {
  expect(resolved({ fabric, grain: 'uv' })).toStrictEqual(FABRICS[fabric]);
});

test.each([
  [{ bend: 1e-5 }, { bend: 1e-5, weftBend: undefined }],
  [
    { bend: 1e-5, weftBend: 0 },
    { bend: 1e-5, weftBend: 0 },
  ],
  [{ stretch: 7 }, { stretch: 7, weftStretch: undefined }],
  [{ weftStretch: 7 }, { weftStretch: 7 }],
  [{ bendingLength: 0.02 }, { bend: rigidity(silk.density, 0.02), weftBend: undefined }],
  [
    { density: 0.3, weftBendingLength: 0.03 },
    { density: 0.3, weftBend: rigidity(0.3, 0.03) },
  ],
  [
    { drape: 0.6 },
    { bend: rigidity(silk.density, bendingLengthOfDrape(0.6)), weftBend: undefined },
  ],
  [{ stretchTest: STRIP }, { stretch: stiffnessOf(STRIP), weftStretch: undefined }],
  [{ weftStretchTest: STRIP }, { weftStretch: stiffnessOf(STRIP) }],
  [
    { model: 'fem' },
    { model: 'fem', ...Object.fromEntries(SHELL_PARAMETERS.map((key) => [key, undefined])) },
  ],
])('silk with %j', (spec, changes) => {
  expect(resolved({ fabric: 'silk', ...spec })).toEqual({ ...silk, ...changes });
});

test('a cloth that was only weighed and bent is otherwise like woven cotton', () => {
  expect(resolved({ density: 0.4, bendingLength: 0.02 })).toEqual({
    ...FABRICS['woven-cotton'],
    density: 0.4,
    bend: rigidity(0.4, 0.02),
    weftBend: undefined,
  });
});

test.each([{ drape: 0.6 }, { shear: 5 }])('%j makes a shell of an old fabric', (spec) => {
  expect(resolved({ fabric: 'cotton', ...spec })).toMatchObject({ model: 'shell', stretch: 261 });
});

test.each([
  [{ bend: 1, bendingLength: 0.02 }, 'bendingLength: says the same as "bend"'],
  [{ bend: 1, drape: 0.5 }, 'drape: says the same as "bend"'],
  [{ bendingLength: 0.02, drape: 0.5 }, 'drape: says the same as "bendingLength"'],
  [{ weftBend: 1, weftBendingLength: 0.02 }, 'weftBendingLength: says the same as "weftBend"'],
  [{ weftBend: 1, drape: 0.5 }, 'drape: says the same as "weftBend"'],
  [{ weftBendingLength: 0.02, drape: 0.5 }, 'drape: says the same as "weftBendingLength"'],
  [{ stretch: 1, stretchTest: STRIP }, 'stretchTest: says the same as "stretch"'],
  [{ weftStretch: 1, weftStretchTest: STRIP }, 'weftStretchTest: says the same as "weftStretch"'],
  [{ bendingLength: 2.5 }, 'bendingLength: is in metres'],
  [{ bendingLength: 0 }, 'bendingLength: must be at least'],
  [{ drape: 55 }, 'drape: is a share'],
  [{ drape: 0.1 }, 'drape: says little below'],
  [{ stretchTest: { ...STRIP, length: 20 } }, 'stretchTest.length: is in metres'],
  [{ stretchTest: { ...STRIP, mass: 500 } }, 'stretchTest.mass: is in kg'],
  [{ stretchTest: { ...STRIP, extension: 0.5 } }, 'stretchTest.extension: is how much longer'],
  [{ stretchTest: { ...STRIP, extension: 0 } }, 'stretchTest.extension: must be at least'],
  [
    { stretchTest: { width: 0.01, length: 10, mass: 50, extension: 1e-4 } },
    'stretchTest.extension: is too small',
  ],
  [{ stretchTest: { ...STRIP, width: undefined } }, 'stretchTest.width: is missing'],
  [{ grain: [0, 0, 0] }, 'grain: must be "uv", or a direction'],
  [{ grain: 'u' }, 'grain: must be "uv", or a direction'],
  [{ model: 'mass-spring', stretch: 1 }, "bend: is missing; a fabric's"],
  [{ ...SPRINGS, shear: 1 }, 'shear: needs "model": "shell"'],
  [{ ...SPRINGS, bend: undefined, drape: 0.5 }, 'drape: needs "model": "shell"'],
  [{ fabric: undefined, drape: 0.5 }, 'density: is missing'],
  [{ fabric: undefined, density: 0.2, stretchTest: STRIP }, 'bend: is missing'],
  [{ fabric: undefined, model: 'shell', density: 0.2, drape: 0.5 }, 'stretch: is missing'],
  [{ fabric: undefined }, 'model: is missing'],
])('refuses %j', (spec, message) => {
  expect(() => resolved({ fabric: 'silk', ...spec })).toThrow(`material.${message}`);
});

describe('withParameters', () => {
  const keys = parametersSchema.keyof().options;
  const oneOf = (...ways: object[]) => fc.constantFrom({}, ...ways);
  const specs = fc
    .tuple(
      oneOf(...['silk', 'jersey', 'cotton'].map((fabric) => ({ fabric }))),
      oneOf({}, ...MATERIAL_MODEL_NAMES.map((model) => ({ model }))),
      oneOf({ density: 0.3 }),
      oneOf({ bend: 1e-5 }, { bendingLength: 0.02 }, { drape: 0.5 }),
      oneOf({}, { weftBend: 2e-5 }, { weftBendingLength: 0.03 }),
      oneOf({ stretch: 90 }, { stretchTest: STRIP }),
      oneOf({}, { weftStretch: 70 }, { weftStretchTest: STRIP }),
      oneOf({ shear: 9 }, { drag: 2 }, { grain: 'uv' }),
    )
    .map((parts): MaterialSpec => Object.assign({}, ...parts))
    .filter(isValid);
  const runs = { numRuns: 1000 };

  test('sets what it is given, keeps all else, and gives a spec that can be saved', () => {
    const entries = fc.array(fc.tuple(fc.constantFrom(...keys), amount), { maxLength: 3 });
    fc.assert(
      fc.property(specs, entries, (spec, all) => {
        const before = resolveMaterial(spec);
        const { unusedParameters } = MATERIAL_MODELS[before.model];
        const changes = Object.fromEntries(all.filter(([key]) => !unusedParameters.includes(key)));
        const next = withParameters(spec, changes);
        expect(resolved(next)).toStrictEqual({ ...before, ...changes });
        expect(next.grain).toBe(spec.grain);
      }),
      runs,
    );
  });

  test('changes the model, and keeps all that the new one has', () => {
    fc.assert(
      fc.property(specs, fc.constantFrom(...MATERIAL_MODEL_NAMES), (spec, model) => {
        const kept: Record<string, unknown> = { ...resolveMaterial(spec), model };
        if (model !== 'shell') for (const key of SHELL_PARAMETERS) kept[key] = undefined;
        const next: Record<string, unknown> = resolved(withParameters(spec, { model }));
        for (const key of Object.keys(kept)) expect(next[key], key).toBe(kept[key]);
      }),
      runs,
    );
  });

  test.each<[MaterialSpec, Partial<Material>, MaterialSpec]>([
    [{ fabric: 'silk' }, { drag: 2 }, {}],
    [{ fabric: 'silk' }, { bend: 1 }, { weftBend: silk.weftBend }],
    [{ fabric: 'silk', drape: 0.5 }, { stretch: 5 }, { weftStretch: silk.weftStretch }],
    [{ fabric: 'silk', stretchTest: STRIP }, { density: 1 }, {}],
  ])('adds no more to %j than %j needs', (spec, changes, added) => {
    expect(withParameters(spec, changes)).toStrictEqual({ ...spec, ...changes, ...added });
  });
});
