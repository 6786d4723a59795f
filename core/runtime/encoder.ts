import { addToRows } from '../kernels/elementwise.ts';
import { matMul } from '../kernels/matmul.ts';
import type { FeatureSpace } from './feature-space.ts';
import type { EmbeddingWeights } from './model.ts';

const FRAMES_AT_ONCE = 64;

/** From frames of features to their latent vectors, [frame, latent]. */
export function encodeFeatures(
  space: FeatureSpace,
  weights: EmbeddingWeights,
  latent: number,
  features: Float32Array,
): Float32Array {
  const { workspace, convolution, featureSize: depth } = space;
  const mean = workspace.copy(Float32Array, weights.mean);
  const basis = workspace.copy(Float32Array, weights.basis.subarray(0, latent * depth));
  const filters = weights.convolutions.map(({ mixing, encoding }) =>
    convolution.pack({ mixing, transposed: false, activation: encoding }),
  );
  const latents = new Float32Array((features.length / depth) * latent);
  for (let frame = 0; frame * depth < features.length; frame += FRAMES_AT_ONCE) {
    const part = features.subarray(frame * depth, (frame + FRAMES_AT_ONCE) * depth);
    let x = workspace.copy(Float32Array, part);
    let spare = workspace.reserve(Float32Array, part.length);
    addToRows(workspace, x, -1, mean, x);
    for (const filter of filters) {
      convolution.apply(filter, x, spare);
      [x, spare] = [spare, x];
    }
    const shape = { rows: part.length / depth, depth, columns: latent, transposeB: true };
    const encoded = matMul(workspace, x, basis, shape);
    latents.set(encoded, frame * latent);
    workspace.free(x, spare, encoded);
  }
  workspace.free(mean, basis, ...filters);
  return latents;
}
