import * as tf from '@tensorflow/tfjs';
import { valuesOf } from '../backend/tensors.ts';
import { firstTarget } from '../data/frame-set.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import { decodePositions, encodeFrames, type Learner } from './learner.ts';
import type { TrainingPreview, TrainingRun } from './run.ts';

const PREDICTED_FRAMES = 60;

/** One validation frame: as the autoencoder gives it back or, once there are dynamics, as they predict it. */
export function preview(
  { sequences }: TrainingRun,
  learner: Learner,
  dynamics?: TrainableDynamics,
): TrainingPreview {
  const { data } = learner;
  const [span] = data.validation.spans;
  const first = Math.max(firstTarget(span), span.end - PREDICTED_FRAMES);
  const frames = [{ sequence: span.sequence, frame: first }];
  const last = span.end - 1 - first;
  let positions = new Float32Array(0);
  const decode = (latents: tf.Tensor): void => {
    positions = valuesOf(decodePositions(learner, latents, frames, last)).slice();
  };
  if (dynamics === undefined) tf.tidy(() => decode(encodeFrames(learner, frames, last)));
  dynamics?.rollOut(frames, last + 1, (shift, latents) => {
    if (shift === last) decode(latents());
  });
  return { sequence: sequences[span.sequence].name, frame: first + last, positions };
}
