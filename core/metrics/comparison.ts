// A model beside what its user could do without one. Plain JSON, which both fronts show.
import type { Deformation, Errors, RolloutScores } from './rollout-scores.ts';

export interface RivalScores extends RolloutScores {
  /** How many of the scored frames it covers. */
  readonly frames: number;
  /** The model's M_rms in mm on those same frames. */
  readonly model: { readonly rms: number; readonly settled: { readonly rms: number } };
}

export interface SimulatedRivalScores extends RivalScores {
  readonly vertices: number;
  readonly tolerance: number;
  /** Processor time. */
  readonly msPerFrame: number;
  readonly model: RivalScores['model'] & { readonly msPerFrame: number };
  /** Whether more time would let it cover more frames. */
  readonly isUnfinished: boolean;
}

/** A rival is null where it does not apply, or has not been simulated. */
export interface Comparison {
  /** The frames of the whole rollouts. */
  readonly frames: number;
  /** The model after settling. */
  readonly settled: Errors & Deformation & { readonly reference: Deformation };
  /** The mean training shape, carried along by the grasps. */
  readonly meanShape: RivalScores;
  /** For each scored sequence, the training sequence whose grasps move most like its own. */
  readonly replay:
    (RivalScores & { readonly sequences: string[]; readonly isCarried: boolean }) | null;
  /** The reference on a coarser mesh. */
  readonly coarse: SimulatedRivalScores | null;
  /** The reference against itself at another tolerance: the floor, which no model can expect to pass. */
  readonly referenceSpread: SimulatedRivalScores | null;
}

export const RIVALS = ['meanShape', 'replay', 'coarse'] as const;
export type Rival = (typeof RIVALS)[number];

export interface ComparisonRow extends Partial<Deformation> {
  readonly key: 'model' | Rival | 'referenceSpread' | 'reference';
  readonly title: string;
  readonly whole?: number;
  readonly settled?: number;
  readonly distance?: number;
  readonly msPerFrame?: number;
}

const TITLES = {
  meanShape: 'Mean shape',
  replay: 'Replay',
  coarse: 'Coarse mesh',
  referenceSpread: 'Floor',
} as const;

function rivalsIn(comparison: Comparison): [keyof typeof TITLES, RivalScores][] {
  return [...RIVALS, 'referenceSpread' as const].flatMap((key) =>
    comparison[key] ? [[key, comparison[key]]] : [],
  );
}

/** The model, each rival that was scored, and the reference's own deformation. */
export function comparisonRows(comparison: Comparison): ComparisonRow[] {
  const { settled, meanShape, coarse, referenceSpread } = comparison;
  const columns = (whole: number, after: RolloutScores['settled']): Partial<ComparisonRow> => {
    const { rms, distance, strain, hingeAngle } = after;
    return { whole, settled: rms, distance, strain, hingeAngle };
  };
  const { msPerFrame } = (coarse ?? referenceSpread)?.model ?? {};
  return [
    { key: 'model', title: 'Model', ...columns(meanShape.model.rms, settled), msPerFrame },
    ...rivalsIn(comparison).map(([key, rival]) => ({
      key,
      title: TITLES[key],
      ...columns(rival.rms, rival.settled),
      msPerFrame: (rival as Partial<SimulatedRivalScores>).msPerFrame,
    })),
    { key: 'reference', title: 'Reference', ...settled.reference },
  ];
}

/** The rivals whose rows cover fewer frames than the model's, and so cannot be read against it. */
export function partialRivals(comparison: Comparison): { title: string; rival: RivalScores }[] {
  return rivalsIn(comparison)
    .filter(([, { frames }]) => frames < comparison.frames)
    .map(([key, rival]) => ({ title: TITLES[key], rival }));
}
