// The generators and scripts as a scene file gives them.
import { z } from 'zod';
import { MAX_GRASPS, nameField, vectorField } from '../fields.ts';
import { MAX_SCRIPT_LENGTH } from '../script/script-run.ts';

/** Seconds. */
export const periodField = z.number().min(0.01).max(1e4);
export const seedField = z
  .number()
  .int()
  .min(0)
  .max(2 ** 32 - 1);
export const axisField = z.union(
  [
    z.enum(['x', 'y', 'z']),
    vectorField.refine((axis) => Math.hypot(...axis) > 0, 'the axis cannot be zero'),
  ],
  { error: 'must be "x", "y", "z" or a direction [x, y, z]' },
);
/** Those that move. All, unless given. */
export const moversField = z.array(nameField).min(1).max(MAX_GRASPS).optional();

const distance = z.number().min(0).max(1e4);
const cycle = { period: periodField.default(2), grasps: moversField };

export const swingSchema = z.strictObject({
  kind: z.literal('swing'),
  /** The pendulum turns about it. */
  axis: axisField.default('x'),
  /** Degrees to either side. */
  angle: z.number().min(-180).max(180).default(30),
  /** From the grasps up to the pivot, in metres. */
  length: distance,
  ...cycle,
});

export const circleSchema = z.strictObject({
  kind: z.literal('circle'),
  /** At right angles to the circle. */
  axis: axisField.default('z'),
  radius: distance,
  ...cycle,
});

export const liftSchema = z.strictObject({
  kind: z.literal('lift'),
  height: z.number().min(-1e4).max(1e4),
  /** The share of each period that is spent at the top. */
  hold: z.number().min(0).max(0.95).default(0),
  ...cycle,
});

export const stretchSchema = z.strictObject({
  kind: z.literal('stretch'),
  /** Shares of the grasps' distances at rest: how far they close in, and how far they pull out. */
  slack: z.number().min(0).max(0.95).default(0.4),
  pull: z.number().min(0).max(2).default(0.03),
  ...cycle,
});

export const scriptSchema = z.strictObject({
  kind: z.literal('script'),
  /** JavaScript that defines `pose(time, grasp)`. */
  source: z.string().max(MAX_SCRIPT_LENGTH),
});

export const variationSchema = z.strictObject({
  seed: seedField,
  amount: z.number().min(0).max(1).default(0.5),
});

export type Axis = z.output<typeof axisField>;
export type Variation = z.output<typeof variationSchema>;
