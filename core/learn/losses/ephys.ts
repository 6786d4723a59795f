import type { Loss } from './loss.ts';

/** L_ephys of Tan et al.: L_phys of frames that passed through the autoencoder. */
export const ephys: Loss = {
  title: 'Embedding physics',
  subject: 'the physics loss on the embedding',
  defaultWeight: 2,
  leastScale: () => 1e-7,
  compute: (batch) => batch.reconstructed?.().excessEnergy(),
};
