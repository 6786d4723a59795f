import type { TrainingSettings } from '../settings.ts';

/**
 * A floor under the bytes of workspace that a run needs at once, so that a hopeless one is refused
 * before its frames are prepared. It counts arrays as long as a frame of features: for each row of
 * the basis its weights, Adam's averages and its gradients, and for each frame of a batch what the
 * backward pass keeps. Stage 3 encodes three frames where stage 1 encodes one.
 */
export function leastTrainingBytes(featureSize: number, settings: TrainingSettings): number {
  const { latent, expansion, batch, features } = settings;
  const convolutions = features === 'acap' ? settings.convolutions : 0;
  let [perBasisRow, perFrame] = [3, 0];
  if (settings['steps.embedding'] > 0) [perBasisRow, perFrame] = [5, 8 + 4 * convolutions];
  if (settings['steps.joint'] > 0) [perBasisRow, perFrame] = [12, 10 + 8 * convolutions];
  const arrays = perBasisRow * (latent + expansion) + perFrame * batch;
  return Float32Array.BYTES_PER_ELEMENT * featureSize * arrays;
}
