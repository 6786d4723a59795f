import type { Loss } from './loss.ts';

/** L_recon of Tan et al.: the mean squared error in the decoded features. */
export const recon: Loss = {
  title: 'Features',
  subject: 'the error in ACAP features',
  defaultWeight: 1,
  // PCA can fit the features of a short dataset almost exactly, while their inverse still misplaces
  // the vertices. Scaled by that fit, this loss would forbid the change of features that mends them:
  // a strain of about the vertices' error over the cloth's size.
  leastScale: ({ losses: { vert = 0 }, hasAcapFeatures, clothSize }) =>
    Math.max(1e-9, hasAcapFeatures ? vert / clothSize ** 2 : 0),
  compute(batch, { meanSquaredError }) {
    const frames = batch.reconstructed?.();
    return frames && meanSquaredError(frames.features, frames.reference('features'));
  },
};
