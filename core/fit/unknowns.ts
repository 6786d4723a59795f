// The parameters that a fit may change. Each has a coordinate that is 0 at its starting value, and in
// which a step of 0.1 is a change of about a tenth.
import type { Material } from '../materials/material.ts';
import { MATERIAL_MODELS } from '../materials/models/registry.ts';
import type { MaterialParameters } from '../materials/parameters.ts';

export type ParameterName = keyof MaterialParameters;

export interface Unknown {
  readonly name: ParameterName;
  readonly least: number;
  readonly most: number;
  /** It starts at zero, so the material does not have this effect at all. */
  readonly isAbsent: boolean;
  valueAt(coordinate: number): number;
}

const STIFFNESSES = ['bend', 'weftBend', 'stretch', 'shear'] as const;
/** These may be zero. Below this size their coordinate is linear, and above it logarithmic. */
const SMALL = {
  damping: 0.3,
  drag: 0.3,
  linearDrag: 0.05,
  addedMass: 0.05,
  internalDamping: 0.005,
};
const WIDEST = Math.log(1000);

function valueOf(material: Material, name: ParameterName): number {
  const { bend, stretch, weftStretch = stretch } = material;
  const implied: Partial<MaterialParameters> = {
    weftBend: bend,
    shear: Math.min(stretch, weftStretch) / 4,
  };
  return material[name] ?? implied[name] ?? 0;
}

/** Weight is not among them: doubling every parameter, weight too, gives the same motion. */
export function unknownsOf(material: Material): Unknown[] {
  const { unusedParameters } = MATERIAL_MODELS[material.model];
  const stiffnesses = STIFFNESSES.map((name): Unknown => {
    const start = valueOf(material, name);
    return {
      name,
      least: -WIDEST,
      most: WIDEST,
      isAbsent: false,
      valueAt: (at) => start * Math.exp(at),
    };
  }).filter(({ valueAt }) => valueAt(0) > 0);
  const losses = (Object.entries(SMALL) as [ParameterName, number][]).map(
    ([name, small]): Unknown => {
      const start = Math.asinh(valueOf(material, name) / small);
      const valueAt = (at: number): number => small * Math.sinh(Math.max(start + at, 0));
      return {
        name,
        least: -start,
        most: Math.max(Math.asinh(200) - start, 0),
        isAbsent: start === 0,
        valueAt,
      };
    },
  );
  return [...stiffnesses, ...losses].filter(
    // Naming an internal damping turns the grid's viscosity off, which is no small change.
    ({ name }) =>
      !unusedParameters.includes(name) && (name !== 'internalDamping' || name in material),
  );
}

/** The parameters that differ from the material's. A change to the warp's carries the weft's with it. */
export function changedParameters(
  material: Material,
  unknowns: readonly Unknown[],
  coordinates: ArrayLike<number>,
): Partial<MaterialParameters> {
  const changes: { -readonly [Name in ParameterName]?: number } = {};
  unknowns.forEach(({ name, valueAt }, at) => {
    if (coordinates[at] !== 0) changes[name] = valueAt(coordinates[at]);
  });
  for (const [warp, weft] of [
    ['bend', 'weftBend'],
    ['stretch', 'weftStretch'],
  ] as const) {
    const [changed, ofWeft] = [changes[warp], changes[weft] ?? material[weft]];
    if (changed !== undefined && ofWeft !== undefined)
      changes[weft] = (ofWeft * changed) / material[warp];
  }
  for (const [name, value] of Object.entries(changes) as [ParameterName, number][]) {
    changes[name] = Number(value.toPrecision(4));
  }
  return changes;
}
