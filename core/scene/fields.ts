// The kinds of value that several parts of a scene share.
import { z } from 'zod';

export { MAX_FRAMES } from '../formats/frame-cache.ts';
export const MAX_SEQUENCES = 1000;
export const MAX_GRASPS = 64;

export const nameField = z
  .string()
  .min(1)
  .max(100)
  .regex(/^\P{Cc}*$/u, 'a name cannot hold control characters');
export const pathField = z.string().min(1).max(1000);
/** Metres. */
export const coordinateField = z.number().min(-1e4).max(1e4);
export const lengthField = z.number().min(1e-4).max(1e4);
export const vectorField = z.tuple([coordinateField, coordinateField, coordinateField]);
export const scaleField = z.number().positive().max(1e6).default(1);
export const upField = z.enum(['z', 'y']).default('z');
