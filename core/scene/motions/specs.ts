// What each kind of motion looks like in a scene file.
import { z } from 'zod';
import {
  coordinateField,
  nameField,
  pathField,
  scaleField,
  upField,
  vectorField,
} from '../fields.ts';
import {
  axisField,
  circleSchema,
  liftSchema,
  moversField,
  periodField,
  scriptSchema,
  seedField,
  stretchSchema,
  swingSchema,
} from './generator-specs.ts';

const stillSchema = z.strictObject({ kind: z.literal('still') });

export const column = z.union([z.string().min(1), z.number().int().min(0)], {
  error: 'a column is a header, or an index from 0',
});

const threeColumns = z.tuple([column, column, column]);

/** A gripper's width or position, and where it counts as closed, in the column's own unit. */
const thresholdSchema = z
  .strictObject({ column, below: z.number().optional(), above: z.number().optional() })
  .refine(({ below, above }) => (below === undefined) !== (above === undefined), {
    error: 'give either "below" or "above"',
  });

/** Null says that the table's rotation or gripper is left out on purpose. */
export const graspColumnsSchema = z
  .strictObject({
    position: threeColumns.optional(),
    /** x, y, z, w */
    quaternion: z.tuple([column, column, column, column]).nullish(),
    /** The axis times the angle in radians. */
    rotationVector: threeColumns.nullish(),
    /** A column by itself holds 1 for closed and 0 for open. */
    closed: z.union([column, thresholdSchema]).nullish(),
  })
  .refine(({ quaternion, rotationVector }) => !(quaternion && rotationVector), {
    error: 'give either "quaternion" or "rotationVector"',
  });

export const fileMotionSchema = z.strictObject({
  kind: z.literal('file'),
  path: pathField,
  /** `time` names one column, and a grasp's name three or more. What is left out has its usual header. */
  columns: z
    .record(
      z.string(),
      z.union([column, threeColumns, graspColumnsSchema], {
        error:
          'give one column for the time and three for a grasp, by header or by index from 0. ' +
          'A grasp may instead have "position" (3 columns), "quaternion" (4) or ' +
          '"rotationVector" (3), and "closed" (1)',
      }),
    )
    .optional(),
  /** Seconds, unless the header says otherwise. A number is the seconds in one unit. */
  timeUnit: z
    .union([z.enum(['s', 'ms', 'us', 'ns']), z.number().positive().max(1e6)], {
      error: 'must be "s", "ms", "us", "ns" or the seconds in one unit',
    })
    .optional(),
  /** Rows a second, for a table with no time. */
  rate: z.number().min(1e-3).max(1e6).optional(),
  scale: scaleField,
  up: upField,
  relative: z.boolean().default(false),
});

export const EASINGS = ['smooth', 'linear', 'ease-in', 'ease-out', 'spline'] as const;

export const keyframeSchema = z.strictObject({
  grasp: nameField,
  /** Seconds. Every grasp is at rest at 0, without a key. */
  time: z.number().min(0).max(1e6),
  /** From the grasp's rest position, in metres. */
  offset: vectorField.default([0, 0, 0]),
  /** About the grasp's centre: the axis times the angle in degrees. */
  rotation: vectorField.optional(),
  /** Of the way from the grasp's previous key to this one. */
  easing: z.enum(EASINGS).default('smooth'),
});

const keyframesSchema = z.strictObject({
  kind: z.literal('keyframes'),
  /** Of all the grasps, in any order. A grasp stays where its last key leaves it. */
  keys: z.array(keyframeSchema).max(10_000).default([]),
});

const backAndForthSchema = z.strictObject({
  kind: z.literal('back-and-forth'),
  mode: z.enum(['translate', 'turn']).default('translate'),
  axis: axisField,
  /** To either side of rest: metres, or degrees for a turn. */
  amplitude: z.number().min(-1e4).max(1e4),
  /** Seconds. */
  period: periodField.default(2),
  grasps: moversField,
});

const randomSchema = z.strictObject({
  kind: z.literal('random'),
  seed: seedField.default(1),
  /** The furthest the grasps' centre goes along an axis, in metres. Follows the cloth's size. */
  amplitude: z.number().min(0).max(1e4).optional(),
  /** The largest turn about the vertical, in degrees. */
  yaw: z.number().min(0).max(720).default(35),
  /** The largest share of their distance by which the grasps draw together. */
  squeeze: z.number().min(0).max(0.95).default(0.3),
  /** Of a typical swing, in seconds. */
  period: periodField.default(3),
});

export const MANOEUVRES = ['pick-and-place', 'drag', 'fold', 'fling'] as const;
export type Manoeuvre = (typeof MANOEUVRES)[number];

/** What is left out follows the cloth's size, and where it is held. Lengths are metres. */
const manoeuvreSchema = z.strictObject({
  kind: z.enum(MANOEUVRES),
  /** Seconds. */
  duration: periodField.optional(),
  distance: coordinateField.optional(),
  height: coordinateField.optional(),
  /** Above where the grasps began. */
  endHeight: coordinateField.optional(),
  /** Degrees from +X towards +Y. */
  heading: z.number().min(-720).max(720).optional(),
  /** Whether the grasps open at the end. */
  release: z.boolean().default(true),
  /** How far the seed may move the duration, distance and height, as a share, and the heading, in radians. */
  variation: z.number().min(0).max(0.9).default(0),
  seed: seedField.default(1),
});

export const PICKS = ['crumple', 'random-pick'] as const;
export type PickKind = (typeof PICKS)[number];

/** What is left out follows the cloth's size. Lengths are metres. */
const pickSchema = z.strictObject({
  kind: z.enum(PICKS),
  seed: seedField.default(1),
  /** The first that takes the nearest cloth, or else the first of all, unless given. */
  grasp: nameField.optional(),
  /** Seconds. */
  duration: periodField.optional(),
  height: z.number().min(0).max(1e4).optional(),
  /** The furthest that the cloth is carried sideways. */
  distance: z.number().min(0).max(1e4).optional(),
});

export const motionSchema = z.discriminatedUnion('kind', [
  manoeuvreSchema,
  pickSchema,
  stillSchema,
  fileMotionSchema,
  keyframesSchema,
  backAndForthSchema,
  swingSchema,
  circleSchema,
  liftSchema,
  stretchSchema,
  randomSchema,
  scriptSchema,
]);

export type Motion = z.output<typeof motionSchema>;
export type MotionOf<Kind extends Motion['kind']> = Motion & { kind: Kind };
export type GraspColumns = z.output<typeof graspColumnsSchema>;
export type Keyframe = z.output<typeof keyframeSchema>;
