import type { Loss } from './loss.ts';

/** L_sim of Tan et al.: the mean squared error in the predicted latent vectors. */
export const sim: Loss = {
  title: 'Latent step',
  subject: 'the error in predicted latent vectors',
  defaultWeight: 1,
  leastScale: () => 1e-9,
  compute: (batch) => batch.latentError?.(),
};
