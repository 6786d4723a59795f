// What each kind of obstacle looks like in a scene file.
import { z } from 'zod';
import {
  coordinateField,
  lengthField,
  pathField,
  scaleField,
  upField,
  vectorField,
} from '../fields.ts';
import { keyframeSchema } from '../motions/specs.ts';

const MOST_SECONDS = 600;

const common = {
  /** Coulomb's coefficient; 0 unless given. */
  friction: z.number().min(0).max(10).optional(),
  /** As for a grasp, about the obstacle's centre. It moves the same way in every sequence. */
  keys: z
    .array(
      keyframeSchema.omit({ grasp: true }).extend({ time: z.number().min(0).max(MOST_SECONDS) }),
    )
    .max(10_000)
    .optional(),
};

/** `rotation` is the axis times the angle in degrees. */
const placed = { ...common, center: vectorField, rotation: vectorField.optional() };

export const obstacleSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('floor'), height: coordinateField, ...common }),
  z.strictObject({
    kind: z.literal('sphere'),
    center: vectorField,
    radius: lengthField,
    ...common,
  }),
  z.strictObject({
    kind: z.literal('box'),
    size: z.tuple([lengthField, lengthField, lengthField]),
    ...placed,
  }),
  z.strictObject({
    kind: z.literal('capsule'),
    radius: lengthField,
    length: lengthField,
    ...placed,
  }),
  z.strictObject({
    kind: z.literal('mesh'),
    path: pathField,
    scale: scaleField,
    up: upField,
    ...placed,
    center: vectorField.default([0, 0, 0]),
  }),
]);

export type ObstacleSpec = z.output<typeof obstacleSchema>;
