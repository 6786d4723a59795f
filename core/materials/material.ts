import { z } from 'zod';
import { MATERIAL_MODEL_NAMES } from './models/registry.ts';
import { parametersSchema } from './parameters.ts';

export const materialSchema = z.object({
  model: z.enum(MATERIAL_MODEL_NAMES),
  ...parametersSchema.shape,
});

export type Material = Readonly<z.output<typeof materialSchema>>;
