// What a sequence's observations look like in a scene file.
import { z } from 'zod';
import type { Vector3 } from '../../linalg/vector3.ts';
import { vectorField } from '../fields.ts';
import { fileMotionSchema } from '../motions/specs.ts';

/** m */
const DEFAULT_NOISE = 0.002;

const deviation = z.number().min(1e-6).max(10);

export const observationsSchema = fileMotionSchema.omit({ kind: true }).extend({
  /** A row shows the cloth this many seconds before its time. */
  delay: z.number().min(-1e6).max(1e6).optional(),
  /** A standard deviation in metres, along the scene's axes. */
  noise: z
    .union([deviation, z.tuple([deviation, deviation, deviation])], {
      error: 'give one standard deviation in metres, or three, from 0.000001 to 10',
    })
    .optional(),
  /** By name: a vertex, counted as a grasp's are, or a place on the rest shape. Null leaves one out. */
  markers: z
    .record(
      z.string(),
      z.union([z.number().int().min(0), vectorField, z.null()], {
        error: 'give a vertex, a rest position [x, y, z], or null',
      }),
    )
    .optional(),
});

export type ObservationsSpec = z.output<typeof observationsSchema>;

export function noiseOf({ noise = DEFAULT_NOISE }: ObservationsSpec): Vector3 {
  return typeof noise === 'number' ? [noise, noise, noise] : noise;
}

/** The vertex that a name such as `v12` stands for. */
export function vertexInName(name: string): number | undefined {
  const digits = /^v(\d+)$/i.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
