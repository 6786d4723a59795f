// Where some vertices should be, and when.
import { z } from 'zod';
import { InputError } from '../../errors/input-error.ts';
import { parseJson } from '../../formats/json.ts';
import { lengthField, MAX_GRASPS, nameField, vectorField } from '../../scene/fields.ts';
import { describeIssues } from '../../scene/schema-errors.ts';
import { gripSchema } from '../../scene/schema.ts';
import { startSchema } from '../../scene/starts/specs.ts';

export const MAX_GOAL_SECONDS = 30;
export const MAX_TARGETS = 1000;
export const GOAL_DEFAULTS = { speedLimit: 1, tolerance: 0.025 };

const targetSchema = z.strictObject({
  /** Counted as a scene's grasps count: in the mesh file. */
  vertex: z.number().int().min(0),
  /** Seconds from the start. */
  time: z.number().positive().max(MAX_GOAL_SECONDS),
  position: vectorField,
});

export const goalSchema = z.strictObject({
  targets: z.array(targetSchema).min(1).max(MAX_TARGETS),
  /** m/s, for each grasp. */
  speedLimit: z.number().min(1e-3).max(100).default(GOAL_DEFAULTS.speedLimit),
  /** m: the goal counts as reached within this root mean square distance. */
  tolerance: lengthField.default(GOAL_DEFAULTS.tolerance),
  /** Those that may move. All, unless given. */
  grasps: z.array(nameField).min(1).max(MAX_GRASPS).optional(),
  /** These two go into the sequence as they are. */
  start: startSchema.optional(),
  grips: z.array(gripSchema).max(1000).optional(),
});

export type Goal = z.output<typeof goalSchema>;

export function parseGoalFile(bytes: Uint8Array, fileName: string): Goal {
  const parsed = goalSchema.safeParse(parseJson(bytes, fileName), { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new InputError(`${fileName}: ${describeIssues(parsed.error.issues)}.`);
}

export interface PlanReport {
  readonly sequence: string;
  /** mm: the root mean square distance of the vertices from their targets, on the model and in the reference. */
  readonly predicted: number;
  readonly simulated: number;
  /** Whether the search found a motion within the tolerance, on the model or in the reference. */
  readonly isReachable: boolean;
  /** Whether the reference is within it. */
  readonly isReached: boolean;
  /** m/s */
  readonly topSpeed: number;
  /** Why the motion should not be trusted, or does not reach the goal. */
  readonly doubts: string[];
  readonly seconds: number;
}
