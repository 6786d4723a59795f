import { z } from 'zod';
import { route } from './route.ts';

const name = z.string().min(1).max(200);

export interface Backends {
  /** Why TensorFlow's native back end cannot be used here. Ours always can. */
  readonly whyNotTensorflow?: string;
}

export const TRAINING_ROUTES = {
  backends: route('get', z.strictObject({})).replies<Backends>(),
  /** Float32 [vertex, 3] of the running job's `preview`, or nothing if it has none. */
  preview: route('get', z.strictObject({})).replies<ArrayBuffer>(),
  /** M_rms in mm at each frame of the run's rollout on a simulated sequence. */
  rolloutError: route('get', z.strictObject({ run: name, sequence: name })).replies<number[]>(),
};
