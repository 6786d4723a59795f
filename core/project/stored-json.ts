// The JSON in a project's tables, which may be damaged or someone else's. Unknown keys pass.
import { z } from 'zod';
import type { Finding } from '../health/problem.ts';
import type { StoredScores } from '../learn/evaluation/evaluate.ts';
import { DEFAULT_SETTINGS, type TrainingSettings } from '../learn/settings.ts';
import type { LossPoint } from '../learn/training/run.ts';

/** JSON writes a number that is not finite as null. */
const measure = z.number().nullable();
const steps = z.number().int().min(0);
const losses = z.record(z.string(), measure);
const scores = z.object({ rms: measure, sted: measure, phys: measure });

const settingsSchema = z
  .object({ 'steps.embedding': steps, 'steps.dynamics': steps, 'steps.joint': steps })
  .catchall(z.union([z.string(), z.number()]));

const lossPointSchema = z.object({
  step: steps,
  stage: z.string(),
  train: losses,
  heldOut: losses.optional(),
  rolloutError: z.number().optional(),
  scales: losses.optional(),
});

const paperScoresSchema = z.object({
  embedding: scores,
  shortRollout: scores,
  longRollout: scores,
  meanShape: scores,
  errorOverTime: z.object({ learned: z.array(measure), meanShape: z.array(measure) }),
});

const deformation = z.object({ strain: measure, hingeAngle: measure });
const settled = deformation.extend({ rms: measure, distance: measure });
const rival = z.object({
  rms: measure,
  settled,
  frames: steps,
  model: z.object({ rms: measure, settled: z.object({ rms: measure }) }),
});

const evaluationSchema = z.union([
  paperScoresSchema.extend({ verdict: z.never().optional(), rivalsHash: z.never().optional() }),
  paperScoresSchema.extend({
    frames: steps,
    settled: settled.extend({ reference: deformation }),
    meanShape: rival.extend(scores.shape),
    replay: rival.nullable(),
    coarse: rival.nullable(),
    referenceSpread: rival.nullable(),
    verdict: z.object({ beatsRivals: z.boolean(), text: z.string(), notes: z.array(z.string()) }),
  }),
]);

const findingSchema = z.object({
  kind: z.string(),
  frame: steps,
  place: z.tuple([z.number(), z.number(), z.number()]),
  message: z.string(),
  grasp: steps.optional(),
  isNote: z.boolean().optional(),
});

/** The reader gives the value as it was written, or undefined if it does not fit the schema. */
function reader<Value>(schema: z.ZodType): (json: string) => Value | undefined {
  return (json) => {
    try {
      const value: unknown = JSON.parse(json);
      schema.parse(value);
      return value as Value;
    } catch {
      return undefined;
    }
  };
}

/** Settings that were added after the run was stored take their defaults. */
export function readSettings(json: string): TrainingSettings | undefined {
  const stored = reader<Partial<TrainingSettings>>(settingsSchema)(json);
  return stored && { ...DEFAULT_SETTINGS, ...stored };
}

export const readLossPoint = reader<LossPoint>(lossPointSchema);
export const readFindings = reader<Finding[]>(z.array(findingSchema));
export const readEvaluation = reader<StoredScores & { rivalsHash?: string }>(evaluationSchema);
