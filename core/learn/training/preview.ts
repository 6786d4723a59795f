import * as tf from '@tensorflow/tfjs';
import { valuesOf } from '../backend/tensors.ts';
import { firstTarget } from '../data/frame-set.ts';
import type { DynamicsNetwork } from '../dynamics/dynamics-network.ts';
import { storedHistory } from '../losses/losses.ts';
import { decodePositions, encodeFrames, type Learner } from './learner.ts';
import type { TrainingPreview, TrainingRun } from './run.ts';

const PREDICTED_FRAMES = 60;

/** One validation frame: as the autoencoder gives it back or, once there is an MLP, as that predicts it. */
export function preview(
  { sequences }: TrainingRun,
  learner: Learner,
  network?: DynamicsNetwork,
): TrainingPreview {
  const { data } = learner;
  const [span] = data.validation.spans;
  const first = Math.max(firstTarget(span), span.end - PREDICTED_FRAMES);
  const frames = [{ sequence: span.sequence, frame: first }];
  const last = span.end - 1 - first;
  const decoded = tf.tidy(() => {
    if (network === undefined)
      return decodePositions(learner, encodeFrames(learner, frames, last), frames, last);
    const step = network.stepper();
    let history = storedHistory(data, network, frames);
    for (let shift = 0; shift < last; shift++) {
      history = {
        twoBack: history.oneBack,
        oneBack: network.feedback(step(history, data.batch('controls', frames, shift))),
      };
    }
    return decodePositions(
      learner,
      network.toLatents(step(history, data.batch('controls', frames, last))),
      frames,
      last,
    );
  });
  const positions = valuesOf(decoded).slice();
  decoded.dispose();
  return { sequence: sequences[span.sequence].name, frame: first + last, positions };
}
