import type { MaterialModel } from '../material-model.ts';
import { fem } from './fem.ts';
import { massSpring } from './mass-spring.ts';
import { shell } from './shell.ts';

/** Under the names that a scene's `model` takes. */
export const MATERIAL_MODELS = {
  'mass-spring': massSpring,
  fem,
  shell,
} as const satisfies Record<string, MaterialModel>;

export type MaterialModelName = keyof typeof MATERIAL_MODELS;
export const MATERIAL_MODEL_NAMES = Object.keys(MATERIAL_MODELS) as MaterialModelName[];
