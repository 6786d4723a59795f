// The search for a material: a coarse scan, Levenberg–Marquardt on finite differences, and then
// backward elimination of the parameters that the data cannot tell from their starting values.
import { InputError } from '../errors/input-error.ts';
import { Linearisation, type Residuals, RobustLoss } from './linearisation.ts';
import type { Unknown } from './unknowns.ts';

/** Long enough that the rounding of the simulation does not drown the difference. */
const DIFFERENCE_STEP = 0.12;
const LONGEST_STEP = 1.2;
/** A stiffness can be wrong by so much that it has no slope to follow. */
const SCAN = [-2, 2, 4];
const MOST_ROUNDS = { fit: 10, refit: 4 };
/** A round that gains less than this share of the loss is the last of its phase. */
const LEAST_GAIN = 1e-3;
/** A parameter whose coordinate is known no better than this is not determined. */
export const WIDEST_DEVIATION = 0.25;
/** In deviations: a change that is smaller may be chance. */
const SIGNIFICANT = 2.5;

const PHASES = ['scan', 'fit', 'eliminate', 'refit', 'done'] as const;

/** All that the search has found. It goes on from here in the same way, whether or not it was stopped. */
export interface SearchState {
  readonly phase: (typeof PHASES)[number];
  readonly round: number;
  readonly damping: number;
  readonly point: Float64Array;
  /** 1 for each coordinate that may still change. */
  readonly isFree: Float64Array;
  readonly deviations: Float64Array;
}

export function packState({
  phase,
  round,
  damping,
  point,
  isFree,
  deviations,
}: SearchState): Float64Array {
  return Float64Array.of(PHASES.indexOf(phase), round, damping, ...point, ...isFree, ...deviations);
}

export function unpackState(values: Float64Array): SearchState {
  const count = (values.length - 3) / 3;
  const [point, isFree, deviations] = [0, 1, 2].map((at) =>
    values.slice(3 + at * count, 3 + (at + 1) * count),
  );
  return {
    phase: PHASES[values[0]],
    round: values[1],
    damping: values[2],
    point,
    isFree,
    deviations,
  };
}

export class MaterialSearch {
  private readonly unknowns: readonly Unknown[];
  private readonly blocks: Int32Array;
  private readonly simulate: (point: Float64Array) => Promise<Residuals>;
  /** A round often asks again for what the last one tried. */
  private recent = new Map<string, Promise<Residuals>>();
  private earlier = new Map<string, Promise<Residuals>>();

  /** `simulate` is called for several points at once. */
  constructor(
    unknowns: readonly Unknown[],
    blocks: Int32Array,
    simulate: (point: Float64Array) => Promise<Residuals>,
  ) {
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
      point: filled(0),
      isFree: filled(1),
      deviations: filled(Infinity),
    };
  }

  /** At most how many more rounds there are. */
  roundsLeft({ phase, round }: SearchState): number {
    const rounds = [1, MOST_ROUNDS.fit, 1, MOST_ROUNDS.refit, 0].slice(PHASES.indexOf(phase));
    return rounds.reduce((sum, count) => sum + count, -round);
  }

  async advance(state: SearchState): Promise<SearchState> {
    [this.earlier, this.recent] = [this.recent, new Map()];
    if (state.phase === 'scan') return this.scan(state);
    if (state.phase === 'eliminate') return this.eliminate(state);
    return state.phase === 'done' ? state : this.descend(state, state.phase);
  }

  private residualsAt(point: Float64Array): Promise<Residuals> {
    const key = point.join();
    const residuals = this.recent.get(key) ?? this.earlier.get(key) ?? this.simulate(point);
    this.recent.set(key, residuals);
    return residuals;
  }

  private async soundResiduals(point: Float64Array): Promise<Float64Array> {
    const residuals = await this.residualsAt(point);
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

  private async linearise({ point, isFree }: SearchState): Promise<Linearisation> {
    const nudged = Array.from(point, (part, at) =>
      isFree[at] ? point.with(at, part + DIFFERENCE_STEP) : point,
    );
    const [residuals, ...others] = await Promise.all([
      this.soundResiduals(point),
      ...nudged.map((trial) => this.residualsAt(trial)),
    ]);
    const columns = others.map((other = residuals) =>
      other.map((value, at) => (value - residuals[at]) / DIFFERENCE_STEP),
    );
    return new Linearisation(point, residuals, columns, this.blocks);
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

  private async descend(state: SearchState, phase: 'fit' | 'refit'): Promise<SearchState> {
    const model = await this.linearise(state);
    const free = freeOf(state.isFree);
    const costAt = async (point: Float64Array): Promise<number> =>
      model.cost(point, await this.residualsAt(point));
    const start = await costAt(state.point);
    let best = { point: state.point, cost: start, damping: state.damping };
    for (const damping of [1, 30, 1000].map((factor) => factor * state.damping)) {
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
      : { ...next, round: 0, phase: phase === 'fit' ? 'eliminate' : 'done' };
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
        [point, ...trials].map(async (trial) => model.loss.of(await this.residualsAt(trial))),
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
