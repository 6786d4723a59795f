// What a kitchen scale and a ruler show, in grams and centimetres, and the material that it stands for.
import type { FabricName } from '../../../core/materials/fabrics.ts';
import type { StretchTest } from '../../../core/materials/measurements.ts';
import { isMeasured, type MaterialSpec } from '../../../core/materials/specs.ts';
import { MEASURED_FABRICS } from './fabric-options.ts';

type Piece = Partial<Record<'width' | 'length' | 'mass', number>>;
/** `loaded` is its length with the mass on it. */
export type Strip = Piece & { loaded?: number };

export interface Readings {
  /** It gives all that is not measured. */
  fabric: FabricName;
  swatch: Piece;
  bending: 'cantilever' | 'drape';
  /** Along the warp, and along the weft. */
  overhangs: (number | undefined)[];
  /** In per cent. */
  drape?: number;
  stripCount: number;
  /** Along the warp, and along the weft. */
  strips: Strip[];
}

/** Peirce (1930): the tip reaches 41.5° at an overhang of two bending lengths. */
const OVERHANG_CM_PER_METRE = 200;
/** g/m², from gauze to carpet. */
const USUAL_WEIGHTS = { least: 15, most: 1500 };
const LEAST_SURE_GRAMS = 10;
const LEAST_SURE_CM = 0.3;

/** Without the noise that a change of unit leaves in the last digits. */
const tidy = (value: number): number => Number(value.toPrecision(6));

function stripOf(test?: StretchTest): Strip {
  if (!test) return {};
  const { width, length, mass, extension } = test;
  return {
    width: tidy(100 * width),
    length: tidy(100 * length),
    mass: tidy(1000 * mass),
    loaded: tidy(100 * (length + extension)),
  };
}

/** Blank, unless the material was measured. A swatch's size is not kept, so it is a square metre. */
export function readingsOf(spec: MaterialSpec): Readings {
  const { density, bendingLength, weftBendingLength = bendingLength, drape } = spec;
  const { stretchTest, weftStretchTest } = spec;
  const [fabric] = MEASURED_FABRICS.find(([name]) => name === spec.fabric) ?? MEASURED_FABRICS[0];
  return {
    fabric,
    swatch:
      isMeasured(spec) && density ? { width: 100, length: 100, mass: tidy(1000 * density) } : {},
    bending: drape ? 'drape' : 'cantilever',
    overhangs: [bendingLength, weftBendingLength].map(
      (one) => one && tidy(OVERHANG_CM_PER_METRE * one),
    ),
    drape: drape && tidy(100 * drape),
    stripCount: weftStretchTest ? 2 : Number(!!stretchTest),
    strips: [stretchTest, weftStretchTest].map(stripOf),
  };
}

/** In g/m². */
export function weightOf({ width, length, mass }: Piece): number | undefined {
  return width && length && mass && (1e4 * mass) / (width * length);
}

function bendingOf({ bending, overhangs: [warp, weft], drape }: Readings): MaterialSpec | string {
  if (bending === 'drape')
    return drape ? { drape: tidy(drape / 100) } : 'Enter the drape coefficient.';
  if (!warp || !weft) return 'Enter the overhang along both threads.';
  return {
    bendingLength: tidy(warp / OVERHANG_CM_PER_METRE),
    weftBendingLength: tidy(weft / OVERHANG_CM_PER_METRE),
  };
}

function stretchTestOf({ width, length, mass, loaded }: Strip): StretchTest | string {
  if (!width || !length || !mass || !loaded) return 'Enter all four figures of each strip.';
  const extension = tidy((loaded - length) / 100);
  if (extension < 1e-4)
    return 'A strip must be longer with its load. If it is not, hang more on it, or leave this step out.';
  if (loaded > 3 * length)
    return 'A strip may grow to three times its length at most. Hang less on it.';
  return {
    width: tidy(width / 100),
    length: tidy(length / 100),
    mass: tidy(mass / 1000),
    extension,
  };
}

/** The material, or what the user must still do. */
export function measuredMaterial(
  readings: Readings,
): { material: MaterialSpec; problem?: undefined } | { material?: undefined; problem: string } {
  const weight = weightOf(readings.swatch);
  if (!weight) return { problem: 'Enter the size and the mass of the piece.' };
  const bending = bendingOf(readings);
  if (typeof bending === 'string') return { problem: bending };
  const material: MaterialSpec = {
    fabric: readings.fabric,
    density: tidy(weight / 1000),
    ...bending,
  };
  for (const [at, key] of (['stretchTest', 'weftStretchTest'] as const)
    .slice(0, readings.stripCount)
    .entries()) {
    const test = stretchTestOf(readings.strips[at]);
    if (typeof test === 'string') return { problem: test };
    material[key] = test;
  }
  return { material };
}

/** Readings that can be used, but are probably mistaken or too coarse. */
export function doubtsAbout({ swatch, strips, stripCount }: Readings): string[] {
  const weight = weightOf(swatch);
  const isSlight = ({ length, loaded }: Strip): boolean =>
    !!length && !!loaded && loaded > length && tidy(loaded - length) < LEAST_SURE_CM;
  return [
    weight &&
      (weight < USUAL_WEIGHTS.least || weight > USUAL_WEIGHTS.most) &&
      'Hardly any fabric has this weight. Check that you gave grams and centimetres.',
    swatch.mass &&
      swatch.mass < LEAST_SURE_GRAMS &&
      `A kitchen scale is not exact below ${LEAST_SURE_GRAMS} g. Weigh a larger piece if you can.`,
    strips.slice(0, stripCount).some(isSlight) &&
      'A ruler is not exact for so small a stretch. Use a longer strip or a heavier load.',
  ].filter((doubt) => typeof doubt === 'string');
}
