import {
  MATERIAL_MODELS,
  type MaterialModelName,
} from '../../../core/materials/models/registry.ts';
import type { MaterialParameters } from '../../../core/materials/parameters.ts';
import { hasThreads } from '../../../core/materials/specs.ts';
import type { NumberLimits } from '../../ui/typed-number.ts';

export type ParameterGroup = 'weight' | 'stiffness' | 'damping';

export interface ParameterField {
  readonly label: string;
  readonly unit?: string;
  readonly hint: string;
  readonly limits: NumberLimits;
  /** What it means when the material has no such value. */
  readonly placeholder?: string;
}

type Key = keyof MaterialParameters;

const POSITIVE = { above: 0 };
const NOT_NEGATIVE = { min: 0 };

function allFields(
  model: MaterialModelName,
  hasWind: boolean,
): Record<Key, ParameterField & { group: ParameterGroup }> {
  const { bendUnit } = MATERIAL_MODELS[model];
  const isWoven = hasThreads(model);
  const stretch = { group: 'stiffness', unit: 'N/m', limits: POSITIVE } as const;
  const bend = { group: 'stiffness', unit: bendUnit, limits: NOT_NEGATIVE } as const;
  const damping = { group: 'damping', limits: NOT_NEGATIVE, placeholder: 'none' } as const;
  return {
    density: {
      group: 'weight',
      label: 'Density',
      unit: 'kg/m²',
      limits: POSITIVE,
      hint: 'Mass of a square metre',
    },
    stretch: {
      ...stretch,
      label: isWoven ? 'Warp stretch' : 'Stretch',
      hint: 'Stiffness against stretching',
    },
    weftStretch: {
      ...stretch,
      label: 'Weft stretch',
      hint: 'Stiffness against stretching across the grain',
      placeholder: 'as the warp',
    },
    shear: {
      ...stretch,
      label: 'Shear',
      hint: 'Stiffness against skewing the threads. At most a quarter of the lesser stretch counts',
      placeholder: 'the most',
    },
    bend: { ...bend, label: isWoven ? 'Warp bend' : 'Bend', hint: 'Stiffness against bending' },
    weftBend: {
      ...bend,
      label: 'Weft bend',
      hint: 'Stiffness against bending the threads across the grain',
      placeholder: 'as the warp',
    },
    poisson: {
      group: 'stiffness',
      label: 'Poisson ratio',
      limits: { min: 0, max: 0.5 },
      hint: 'How much it narrows when stretched',
    },
    internalDamping: {
      ...damping,
      label: 'Internal damping',
      unit: 's',
      hint: 'Calms a change of shape, and does not slow a fall or a turn',
    },
    drag: {
      ...damping,
      label: 'Air drag',
      hint: 'The drag coefficient across the surface. It matters most in fast motion',
      ...(hasWind && { placeholder: '1, in a wind' }),
    },
    linearDrag: {
      ...damping,
      label: 'Linear drag',
      unit: 'N·s/m³',
      hint: 'The drag across the surface that matters most in slow motion',
    },
    addedMass: {
      ...damping,
      label: 'Added mass',
      hint: "The depth of the air that moves with the cloth, as a share of the cloth's size",
    },
    damping: {
      ...damping,
      label: 'Plain damping',
      unit: '1/s',
      hint: 'Slows every motion alike, even a fall',
    },
  };
}

/** Those of one group that the model uses, in the order of the panel. */
export function parameterFields(
  model: MaterialModelName,
  group: ParameterGroup,
  hasWind: boolean,
): [Key, ParameterField][] {
  const { unusedParameters } = MATERIAL_MODELS[model];
  return Object.entries(allFields(model, hasWind)).flatMap(
    ([name, { group: own, ...field }]): [Key, ParameterField][] =>
      own === group && !unusedParameters.includes(name as Key) ? [[name as Key, field]] : [],
  );
}
