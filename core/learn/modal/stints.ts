import type { LossPoint, TrainingPreview, TrainingRun } from '../training/run.ts';
import type { SavedArrays } from '../training/saved-arrays.ts';
import { type ModalSequence, totalFrames } from './modal-sequence.ts';
import type { Progress } from './progress.ts';
import type { ModalTrainer } from './trainer.ts';
import type { Score, Validation } from './validation.ts';

const POINTS = 200;
const POINTS_PER_VALIDATION = 5;
const WARM_UP_STEPS = 20;
/** The rate falls to nothing over this last share of a stint. */
const FALLING_SHARE = 0.7;
/** While the rate is still high, a good score is luck, and says nothing of stability. */
const FIRST_CANDIDATE = 0.8;

export interface StintParts {
  readonly trainer: ModalTrainer;
  readonly validation: Validation;
  readonly progress: Progress;
  /** The steps done through all stints, in the run's state. */
  readonly done: Float64Array;
  pause(): Promise<void>;
}

/** Runs of steps on a fixed set of sequences, each with a rate that rises and falls. */
export class Stints {
  private readonly run: TrainingRun;
  private readonly state: SavedArrays;
  private readonly parts: StintParts;
  private readonly preview: (modes: number[]) => TrainingPreview;
  /** The untrained network's mean squared error, of which the curves show shares. */
  private readonly scale: number;
  private count: number = 0;
  private end: number = 0;

  constructor(
    run: TrainingRun,
    state: SavedArrays,
    parts: StintParts,
    preview: (modes: number[]) => TrainingPreview,
  ) {
    this.run = run;
    this.state = state;
    this.parts = parts;
    this.preview = preview;
    [this.scale] = state.array('scale', () =>
      Float64Array.of(Math.max(parts.validation.score(false).given ** 2, 1e-12)),
    );
  }

  /** Takes the steps that a resumed run has not, and returns the typical held-out error at their end. */
  async train(sequences: readonly ModalSequence[], steps: number, isRound = true): Promise<number> {
    const { settings } = this.run;
    const { trainer, validation, progress, done, pause } = this.parts;
    const start = this.end;
    const typical = this.state.array(`stint.${this.count++}`, () => Float64Array.of(NaN));
    const stepsPerPoint = Math.ceil(settings['steps.dynamics'] / POINTS);
    this.end += steps;
    trainer.trainOn(sequences);
    progress.report('dynamics');
    for (let recent: number[] = []; done[0] < this.end; await pause()) {
      const step = done[0] - start;
      const level = Math.min((step + 1) / WARM_UP_STEPS, (1 - step / steps) / FALLING_SHARE, 1);
      recent.push(trainer.step(done[0]++, level * settings['rate.dynamics']));
      progress.report('dynamics', { steps: 1 });
      const isLast = done[0] === this.end;
      if (!isLast && done[0] % stepsPerPoint !== 0) continue;
      const validates = isLast || done[0] % (stepsPerPoint * POINTS_PER_VALIDATION) === 0;
      const score = validates ? validation.score(step + 1 >= FIRST_CANDIDATE * steps) : undefined;
      if (isLast && score) typical[0] = score.typical;
      this.report(recent, score, isLast && isRound ? sequences : undefined);
      recent = [];
    }
    return typical[0];
  }

  /** Takes all the steps that are left. */
  async finish(sequences: readonly ModalSequence[]): Promise<void> {
    await this.train(sequences, this.run.settings['steps.dynamics'] - this.end, false);
  }

  private report(
    recent: readonly number[],
    score?: Score,
    roundOf?: readonly ModalSequence[],
  ): void {
    const { run, scale } = this;
    const mean = recent.reduce((sum, distance) => sum + distance ** 2, 0) / recent.length;
    let point: LossPoint = {
      ...{ step: this.parts.done[0], stage: 'dynamics' },
      ...{ train: { vert: mean / scale }, scales: { vert: scale } },
    };
    if (score) {
      const { given, extra, end } = score;
      const round = roundOf && {
        frames: totalFrames(roundOf),
        coarseFrames: totalFrames(roundOf.filter(({ isCoarse }) => isCoarse)),
        extraError: extra && 1000 * extra,
      };
      point = { ...point, heldOut: { vert: given ** 2 / scale }, rolloutError: 1000 * given };
      if (round) point = { ...point, round };
      run.onPreview?.(this.preview(end));
    }
    run.onLoss?.(point);
  }
}
