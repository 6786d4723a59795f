// What each kind of obstacle looks like in a scene file.
import { z } from 'zod';
import { coordinateField, pathField, scaleField, upField, vectorField } from '../fields.ts';
import { keyframeSchema } from '../motions/specs.ts';
import {
  boxSchema,
  capsuleSchema,
  floorSchema,
  frictionField,
  meshShapeSchema,
  sphereSchema,
} from './shapes.ts';

const MOST_SECONDS = 600;

const common = {
  /** 0 unless given. */
  friction: frictionField.optional(),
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
  floorSchema.extend({ height: coordinateField, ...common }),
  sphereSchema.extend({ center: vectorField, ...common }),
  boxSchema.extend(placed),
  capsuleSchema.extend(placed),
  meshShapeSchema.extend({
    path: pathField,
    scale: scaleField,
    up: upField,
    ...placed,
    center: vectorField.default([0, 0, 0]),
  }),
]);

export type ObstacleSpec = z.output<typeof obstacleSchema>;
