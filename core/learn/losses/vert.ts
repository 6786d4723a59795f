import type { Loss } from './loss.ts';

/** L_vert of Tan et al.: the mean squared error in the decoded positions. */
export const vert: Loss = {
  title: 'Vertices',
  subject: 'the error in vertex positions',
  defaultWeight: 1,
  leastScale: () => 1e-9,
  compute(batch, { meanSquaredError }) {
    const frames = batch.reconstructed?.();
    return frames && meanSquaredError(frames.positions, frames.reference('positions'));
  },
};
