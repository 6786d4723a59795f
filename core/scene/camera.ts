// A virtual depth camera as a scene file gives it. It is no part of the cloth, so it is in no hash.
import { z } from 'zod';
import { nameField, vectorField } from './fields.ts';

export const MAX_CAMERAS = 8;
export const MAX_PIXELS_ALONG = 2048;
export const MAX_CLOUD_POINTS = 100_000;

const pixelsField = z.number().int().min(1).max(MAX_PIXELS_ALONG);

export const cameraSchema = z
  .strictObject({
    name: nameField,
    position: vectorField,
    /** The point in the middle of its picture. Z is up in the picture. */
    target: vectorField,
    /** Degrees, from the top of the picture to the bottom. */
    fieldOfView: z.number().min(1).max(170).default(60),
    /** Width and height. */
    resolution: z.tuple([pixelsField, pixelsField]).default([320, 240]),
    /** So many of the pixels that show the cloth are kept. */
    points: z.number().int().min(1).max(MAX_CLOUD_POINTS).default(500),
    /** m: the standard deviation of a point along its ray. */
    noise: z.number().min(0).max(1).default(0.002),
    seed: z
      .number()
      .int()
      .min(0)
      .max(2 ** 32 - 1)
      .default(1),
  })
  .refine(
    ({ position, target }) => position.some((part, at) => Math.abs(part - target[at]) > 1e-6),
    {
      path: ['target'],
      error: 'a camera cannot look at its own position',
    },
  );

export type CameraSpec = z.output<typeof cameraSchema>;
