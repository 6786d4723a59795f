// The search for a material: a coarse scan, Levenberg–Marquardt on finite differences, and then
// backward elimination of the parameters that the data cannot tell from their starting values.
//
// On a coarse mesh the fit would hide the mesh's own error in the material. So where a finer mesh
// explains the data better, it gives the residuals from then on, and the coarse one only the
// Jacobian. This is defect correction, and it needs few of the dearer simulations.
import { InputError } from '../errors/input-error.ts';
import { Linearisation, type Residuals, RobustLoss } from './linearisation.ts';
import type { Unknown } from './unknowns.ts';

/** Long enough that the rounding of the simulation does not drown the difference. */
const DIFFERENCE_STEP = 0.12;
const LONGEST_STEP = 1.2;
/** A stiffness can be wrong by so much that it has no slope to follow. */
const SCAN = [-2, 2, 4];
const MOST_ROUNDS = { fit: 10, correct: 4, refit: 4 };
const FINE_TRIALS = 3;
/** The finer mesh is taken if it leaves at most this share of the loss. */
const FINE_ENOUGH = 0.93;
/** A round that gains less than this share of the loss is the last of its phase. */
const LEAST_GAIN = 1e-3;
/** A parameter whose coordinate is known no better than this is not determined. */
export const WIDEST_DEVIATION = 0.25;
/** In deviations: a change that is smaller may be chance. */
const SIGNIFICANT = 2.5;

const PHASES = ['scan', 'fit', 'refine', 'correct', 'eliminate', 'refit', 'done'] as const;

/** All that the search has found. It goes on from here in the same way, whether or not it was stopped. */
export interface SearchState {
  readonly phase: (typeof PHASES)[number];
  readonly round: number;
  readonly damping: number;
  /** Whether the residuals come from the finer mesh. */
  readonly isFine: boolean;
  readonly point: Float64Array;
  /** 1 for each coordinate that may still change. */
  readonly isFree: Float64Array;
  readonly deviations: Float64Array;
}

export function packState({
  phase,
  round,
  damping,
  isFine,
  point,
  isFree,
  deviations,
}: SearchState): Float64Array {
  return Float64Array.of(
    PHASES.indexOf(phase),
    round,
    damping,
    Number(isFine),
    ...point,
    ...isFree,
    ...deviations,
  );
}

export function unpackState(values: Float64Array): SearchState {
  const [phase, round, damping, isFine] = values;
  const count = (values.length - 4) / 3;
  const [point, isFree, deviations] = [0, 1, 2].map((at) =>
    values.slice(4 + at * count, 4 + (at + 1) * count),
  );
  return { phase: PHASES[phase], round, damping, isFine: isFine === 1, point, isFree, deviations };
}

type Simulate = (point: Float64Array, isFine: boolean) => Promise<Residuals>;

export class MaterialSearch {
  private readonly unknowns: readonly Unknown[];
  private readonly blocks: Int32Array;
  private readonly simulate: Simulate;
  /** A round often asks again for what the last one tried. */
  private recent = new Map<string, Promise<Residuals>>();
  private earlier = new Map<string, Promise<Residuals>>();

  /** `simulate` is called for several points at once. */
  constructor(unknowns: readonly Unknown[], blocks: Int32Array, simulate: Simulate) {
    this.unknowns = unknowns;
    this.blocks = blocks;
    this.simulate = simulate;
  }

  start(): SearchState {
    const filled = (value: number): Float64Array =>
      new Float64Array(this.unknowns.length).fill(value);
    return {
      phase: 'scan',
      round: 0,
      damping: 1e-3,
      isFine: false,
      point: filled(0),
      isFree: filled(1),
      deviations: filled(Infinity),
    };
  }

  /** At most how many more rounds there are. */
  roundsLeft({ phase, round }: SearchState): number {
    const rounds = [1, MOST_ROUNDS.fit, 1, MOST_ROUNDS.correct, 1, MOST_ROUNDS.refit, 0].slice(
      PHASES.indexOf(phase),
    );
    return rounds.reduce((sum, count) => sum + count, -round);
  }

  async advance(state: SearchState): Promise<SearchState> {
    [this.earlier, this.recent] = [this.recent, new Map()];
    if (state.phase === 'scan') return this.scan(state);
    if (state.phase === 'refine') return this.refine(state);
    if (state.phase === 'eliminate') return this.eliminate(state);
    return state.phase === 'done' ? state : this.descend(state, state.phase);
  }

  private residualsAt(point: Float64Array, isFine: boolean = false): Promise<Residuals> {
    const key = [isFine, ...point].join();
    const residuals = this.recent.get(key) ?? this.earlier.get(key) ?? this.simulate(point, isFine);
    this.recent.set(key, residuals);
    return residuals;
  }

  private async soundResiduals(
    point: Float64Array,
    isFine: boolean = false,
  ): Promise<Float64Array> {
    const residuals = await this.residualsAt(point, isFine);
    if (residuals) return residuals;
    throw new InputError(
      'The simulation diverges with this material. Simulate the sequences to see where.',
    );
  }

  private async scan(state: SearchState): Promise<SearchState> {
    let { point } = state;
    const loss = new RobustLoss(await this.soundResiduals(point));
    for (const [at, { name }] of this.unknowns.entries()) {
      if (name !== 'bend' && name !== 'stretch') continue;
      const trials = [point, ...SCAN.map((move) => point.with(at, name === 'bend' ? move : -move))];
      const losses = await Promise.all(
        trials.map(async (trial) => loss.of(await this.residualsAt(trial))),
      );
      const least = Math.min(...losses);
      if (least < 0.95 * losses[0]) point = trials[losses.indexOf(least)];
    }
    return { ...state, phase: 'fit', point };
  }

  private async jacobian({ point, isFree }: SearchState): Promise<Float64Array[]> {
    const nudged = Array.from(point, (part, at) =>
      isFree[at] ? point.with(at, part + DIFFERENCE_STEP) : point,
    );
    const [residuals, ...others] = await Promise.all([
      this.soundResiduals(point),
      ...nudged.map((trial) => this.residualsAt(trial)),
    ]);
    return others.map((other = residuals) =>
      other.map((value, at) => (value - residuals[at]) / DIFFERENCE_STEP),
    );
  }

  private async linearise(state: SearchState): Promise<Linearisation> {
    const [residuals, columns] = await Promise.all([
      this.soundResiduals(state.point, state.isFine),
      this.jacobian(state),
    ]);
    return new Linearisation(state.point, residuals, columns, this.blocks);
  }

  /** Tries a few steps on the finer mesh, and goes on with it only if it proves better. */
  private async refine(state: SearchState): Promise<SearchState> {
    const coarse = await this.soundResiduals(state.point);
    const loss = new RobustLoss(coarse);
    let { point } = state;
    for (let trial = 0, last = Infinity; trial < FINE_TRIALS; trial++) {
      const [residuals, columns] = await Promise.all([
        this.residualsAt(point, true),
        this.jacobian(state),
      ]);
      const share = loss.of(residuals) / loss.of(coarse);
      if (share < FINE_ENOUGH)
        return { ...state, phase: 'correct', point, isFine: true, damping: 1e-3 };
      // Each step gains less than the last, so a gap of more than twice that gain will not close.
      if (!residuals || share - FINE_ENOUGH > 2 * (last - share)) break;
      const model = new Linearisation(point, residuals, columns, this.blocks);
      [point, last] = [this.boundedStep(model, point, freeOf(state.isFree), 1e-2), share];
    }
    return { ...state, phase: 'eliminate' };
  }

  /** A coordinate that would pass one of its limits stays on it, and the others are solved again. */
  private boundedStep(
    model: Linearisation,
    from: Float64Array,
    free: readonly number[],
    damping: number,
  ): Float64Array {
    const next = model.solve(from, free, damping);
    const bounded = next.map((part, at) => {
      const { least, most } = this.unknowns[at];
      return Math.min(
        Math.max(part, least, from[at] - LONGEST_STEP),
        most,
        from[at] + LONGEST_STEP,
      );
    });
    const stopped = free.find((at) => bounded[at] !== next[at]);
    if (stopped === undefined) return next;
    return this.boundedStep(
      model,
      from.with(stopped, bounded[stopped]),
      free.filter((at) => at !== stopped),
      damping,
    );
  }

  private async descend(state: SearchState, phase: keyof typeof MOST_ROUNDS): Promise<SearchState> {
    const model = await this.linearise(state);
    const free = freeOf(state.isFree);
    const costAt = async (point: Float64Array): Promise<number> =>
      model.cost(point, await this.residualsAt(point, state.isFine));
    const start = await costAt(state.point);
    let best = { point: state.point, cost: start, damping: state.damping };
    for (const damping of (state.isFine ? [1, 100] : [1, 30, 1000]).map(
      (factor) => factor * state.damping,
    )) {
      const whole = this.boundedStep(model, state.point, free, damping);
      const trials = [whole, whole.map((part, at) => (part + state.point[at]) / 2)];
      for (const [at, cost] of (await Promise.all(trials.map(costAt))).entries()) {
        if (cost < best.cost) best = { point: trials[at], cost, damping };
      }
      if (best.cost < start) break;
    }
    const deviations = state.deviations.slice();
    model.deviations(free).forEach(({ deviation }, at) => (deviations[free[at]] = deviation));
    const next = {
      ...state,
      point: best.point,
      damping: Math.max(best.damping / 10, 1e-3),
      deviations,
    };
    const goesOn = best.cost < (1 - LEAST_GAIN) * start && state.round + 1 < MOST_ROUNDS[phase];
    return goesOn
      ? { ...next, round: state.round + 1 }
      : { ...next, round: 0, phase: PHASES[PHASES.indexOf(phase) + 1] };
  }

  /** Puts back one doubtful parameter after another, as long as a simulation confirms that little is lost. */
  private async eliminate(state: SearchState): Promise<SearchState> {
    const model = await this.linearise(state);
    const [isFree, deviations] = [state.isFree.slice(), state.deviations.slice()];
    const tried = new Set<number>();
    let { point } = state;
    for (;;) {
      const free = freeOf(isFree);
      const [weakest] = model
        .deviations(free)
        .map((spread, at) => ({
          ...spread,
          at: free[at],
          score: Math.abs(point[free[at]]) / spread.deviation,
        }))
        .filter(
          ({ at, deviation, score }) =>
            !tried.has(at) &&
            (deviation > WIDEST_DEVIATION || (this.unknowns[at].isAbsent && score < SIGNIFICANT)),
        )
        .sort((a, b) => a.score - b.score);
      if (!weakest) return { ...state, phase: 'refit', point, isFree, deviations };
      const { at, deviation, inflation } = weakest;
      tried.add(at);
      const others = free.filter((other) => other !== at);
      const trials = [this.boundedStep(model, point.with(at, 0), others, 1e-3), point.with(at, 0)];
      const [now, ...losses] = await Promise.all(
        [point, ...trials].map(async (trial) =>
          model.loss.of(await this.residualsAt(trial, state.isFine)),
        ),
      );
      const least = Math.min(...losses);
      if (least - now > (inflation * SIGNIFICANT ** 2) / 2) continue;
      [point, isFree[at], deviations[at]] = [trials[losses.indexOf(least)], 0, deviation];
    }
  }
}

function freeOf(isFree: Float64Array): number[] {
  return [...isFree.keys()].filter((at) => isFree[at]);
}
