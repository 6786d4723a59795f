// The shapes of obstacles, in a scene file and in a model file alike. Each is about its own centre.
import { z } from 'zod';
import { lengthField } from '../fields.ts';

export const sphereSchema = z.strictObject({ kind: z.literal('sphere'), radius: lengthField });

export const boxSchema = z.strictObject({
  kind: z.literal('box'),
  size: z.tuple([lengthField, lengthField, lengthField]),
});

export const capsuleSchema = z.strictObject({
  kind: z.literal('capsule'),
  radius: lengthField,
  /** Between the centres of its two ends, along Z. */
  length: lengthField,
});

/** It fills all that is below z = 0. */
export const floorSchema = z.strictObject({ kind: z.literal('floor') });

/** Its surface is kept apart from this description. */
export const meshShapeSchema = z.strictObject({ kind: z.literal('mesh') });

export const shapeSchema = z.discriminatedUnion('kind', [
  floorSchema,
  sphereSchema,
  boxSchema,
  capsuleSchema,
  meshShapeSchema,
]);

/** Coulomb's coefficient. */
export const frictionField = z.number().min(0).max(10);
