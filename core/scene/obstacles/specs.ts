// What each kind of obstacle looks like in a scene file.
import { z } from 'zod';
import { coordinateField, pathField, scaleField, upField, vectorField } from '../fields.ts';
import { column, fileMotionSchema, graspColumnsSchema, keyframeSchema } from '../motions/specs.ts';
import {
  boxSchema,
  capsuleSchema,
  floorSchema,
  frictionField,
  meshShapeSchema,
  sphereSchema,
} from './shapes.ts';

const MOST_SECONDS = 600;

export const USUAL_POSITION_COLUMNS: [string, string, string] = ['x', 'y', 'z'];

const { position, quaternion, rotationVector } = graspColumnsSchema.shape;

/** A table of poses. Its keys are those of a grasp's, with the columns of one body. */
const obstacleMotionSchema = fileMotionSchema.extend({
  columns: z
    .strictObject({ time: column.optional(), position, quaternion, rotationVector })
    .refine((columns) => !(columns.quaternion && columns.rotationVector), {
      error: 'give either "quaternion" or "rotationVector"',
    })
    .optional(),
});

/** Of a sequence. Each takes the place of the `keys` or the `motion` of the obstacle at that index. */
export const obstacleMotionsSchema = z
  .array(z.strictObject({ obstacle: z.number().int().min(0), motion: obstacleMotionSchema }))
  .max(64);

const common = {
  /** 0 unless given. */
  friction: frictionField.optional(),
  /** As for a grasp, about the obstacle's centre. */
  keys: z
    .array(
      keyframeSchema.omit({ grasp: true }).extend({ time: z.number().min(0).max(MOST_SECONDS) }),
    )
    .max(10_000)
    .optional(),
  motion: obstacleMotionSchema.optional(),
};

/** `rotation` is the axis times the angle in degrees. */
const placed = { ...common, center: vectorField, rotation: vectorField.optional() };

export const obstacleSchema = z
  .discriminatedUnion('kind', [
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
  ])
  .refine(({ keys = [], motion }) => !(motion && keys.length > 0), {
    path: ['motion'],
    error: 'give either "keys" or "motion"',
  });

export type ObstacleMotion = z.output<typeof obstacleMotionSchema>;
export type ObstacleSpec = z.output<typeof obstacleSchema>;
