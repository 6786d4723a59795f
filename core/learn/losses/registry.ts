import { ephys } from './ephys.ts';
import { mphys } from './mphys.ts';
import { recon } from './recon.ts';
import { sim } from './sim.ts';
import { vert } from './vert.ts';

/** Add a loss at the end: checkpoints hold the losses' scales in this order. */
export const LOSSES = { recon, vert, ephys, sim, mphys };

export type LossName = keyof typeof LOSSES;
export const LOSS_NAMES = Object.keys(LOSSES) as LossName[];
