// The figures of Tan et al. Their data and units are not public, so only ratios can be compared.

/** M_rms, M_STED and M_phys. Null where the paper gives none. */
export type PublishedScores = readonly [
  rms: number | null,
  sted: number | null,
  phys: number | null,
];

interface Pair {
  readonly without: PublishedScores;
  readonly with: PublishedScores;
}

/** Table I, without and with the physics loss. */
export const EMBEDDINGS: Readonly<Record<string, Pair & { noVertexLoss?: PublishedScores }>> = {
  'paper-sheet': {
    without: [10.351, 0.01688, 15446.7],
    with: [9.724, 0.01556, 14581.46],
    noVertexLoss: [11.841, 0.0176, 16198.02],
  },
  'paper-sheet-stretchy': { without: [11.341, 0.01957, 2128.05], with: [10.477, 0.01882, 1996.01] },
  'paper-sheet-limp': { without: [11.319, 0.01773, 10260.39], with: [9.58, 0.01675, 10189.24] },
  'paper-sheet-holes': { without: [12.928, 0.0248, 20632.13], with: [12.456, 0.02443, 19548.58] },
  'paper-sheet-fem': { without: [10.675, 0.01195, 103878.2], with: [10.671, 0.01398, 29109.03] },
  'paper-sheet-sphere': { without: [8.425, 0.01885, 155117.28], with: [8.075, 0.01784, 160545.91] },
  'paper-ball': {
    without: [20.326, 0.03018, 459564.89],
    with: [17.008, 0.0257, 338465.2],
    noVertexLoss: [22.798, 0.03622, 476210.46],
  },
  'paper-ball-fem': { without: [12.2, 0.01662, 61048220.56], with: [11.663, 0.01501, 49392520.44] },
  'paper-ball-stretchy': {
    without: [17.706, 0.03357, 84508.12],
    with: [16.853, 0.03394, 80389.68],
  },
  'paper-ball-limp': { without: [27.39, 0.0532, 974481.48], with: [23.766, 0.0432, 674115.57] },
};

/** Table II, by λ_ephys. */
export const WEIGHTS: Readonly<Record<number, PublishedScores>> = {
  0.1: [null, 0.01712, 15164.34],
  0.5: [null, 0.01635, 14230.44],
  1: [null, 0.01556, 14581.46],
};
/** Table II: the sparse components of Neumann et al. on positions, and of Huang et al. on gradients. */
export const OLDER_BASELINES: Readonly<Record<'positions' | 'acap', PublishedScores>> = {
  positions: [null, 0.03728, 36038.51],
  acap: [null, 0.02381, 30732.07],
};

/** Table III, at 289 and 1,089 vertices. It prints one M_STED as 0.1648, ten times its neighbours. */
export const RESOLUTIONS: Readonly<Record<'small' | 'usual', Pair>> = {
  small: { without: [12.51, 0.01543, 15498.58], with: [11.757, 0.01273, 10565.27] },
  usual: { without: [11.842, null, 16076.44], with: [11.744, 0.01511, 15712.89] },
};

/** Table IV: without L_mphys, with it, and after stage 3. */
export const DYNAMICS: Readonly<Record<string, readonly PublishedScores[]>> = {
  'paper-sheet': [
    [15.184, 0.01765, 21019.28],
    [14.91, 0.01705, 18103.66],
    [14, 0.01672, 17819.85],
  ],
  'paper-sheet-holes': [
    [18.843, 0.02703, 29673.3],
    [17.909, 0.02667, 28526.89],
    [17.412, 0.02633, 28393.81],
  ],
};

/** Table V. */
export const FULLY_CONNECTED: Readonly<Record<string, Pair>> = {
  'paper-sheet': { without: [24.02, 0.02043, 19628.23], with: [22.7, 0.01742, 16565.55] },
  'paper-sheet-holes': { without: [19.253, 0.02684, 22748.91], with: [18.513, 0.02504, 21852.67] },
};

/** Table VI: the reference's seconds over the network's. */
export const SPEED_UPS: Readonly<Record<string, number>> = {
  'paper-sheet': 9094.906 / 3.259,
  'paper-sheet-holes': 10336.001 / 3.432,
  flat: 582.635 / 1.697,
  twisted: 701.971 / 1.701,
  bent: 893.197 / 1.883,
};

export const NDCG: Readonly<Record<string, number>> = {
  'paper-sheet': 0.8045,
  'paper-ball': 0.9128,
};
