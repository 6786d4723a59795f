import type { Loss } from './loss.ts';

/** L_mphys of Tan et al.: L_phys of frames that the dynamics predicted. */
export const mphys: Loss = {
  title: 'Motion physics',
  subject: 'the physics loss on predicted frames',
  defaultWeight: 0.1,
  leastScale: () => 1e-7,
  compute: (batch) => batch.predicted?.().excessEnergy(),
};
