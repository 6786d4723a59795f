import { rmsMillimetres } from '../../metrics/rms.ts';
import type { TrainableDynamics } from '../dynamics/trainable.ts';
import { checkpointing } from './checkpoints.ts';
import type { Learner } from './learner.ts';
import { preview } from './preview.ts';
import type { Losses, LossPoint, TrainingStage, TrainingRun } from './run.ts';
import { entries, type StagePlan, STAGES, StageTrainer } from './stage.ts';
import type { RunState } from './state.ts';
import { validationError } from './validation.ts';

const POINTS_PER_STAGE = 100;
const POINTS_PER_VALIDATION = 5;
const FIRST_CANDIDATE = 0.7;
const PROGRESS_MILLISECONDS = 200;

/** Takes a run through its stages: reports, checkpoints, stops when asked and picks up again. */
export class TrainingLoop {
  private readonly run: TrainingRun;
  private readonly learner: Learner;
  private readonly state: RunState;
  /** The steps done through all stages, and the stages finished. */
  private readonly done: Float64Array;
  private readonly totalSteps: number;
  private readonly pause: () => Promise<void>;
  private lastProgress = 0;

  constructor(run: TrainingRun, learner: Learner, state: RunState) {
    this.run = run;
    this.learner = learner;
    this.state = state;
    this.done = state.array('done', () => new Float64Array(2));
    this.totalSteps = stepsOf(run, STAGES);
    this.pause = checkpointing(run, state, () => this.done[0]);
  }

  async train(plan: StagePlan, dynamics?: TrainableDynamics): Promise<void> {
    const { run, done } = this;
    const index = STAGES.indexOf(plan.stage);
    if (done[1] > index) return;
    if (run.settings[`steps.${plan.stage}`] > 0) {
      await this.takeSteps(
        new StageTrainer(plan, this.learner, this.state),
        plan.stage,
        stepsOf(run, STAGES.slice(0, index)),
        dynamics,
      );
    }
    done[1] = index + 1;
  }

  private async takeSteps(
    trainer: StageTrainer,
    stage: TrainingStage,
    stepsBefore: number,
    dynamics?: TrainableDynamics,
  ): Promise<void> {
    const { run, done } = this;
    const stepsPerPoint = Math.ceil(trainer.steps / POINTS_PER_STAGE);
    const stepsPerValidation = Math.max(stepsPerPoint * POINTS_PER_VALIDATION, 20);
    const [firstStep, started] = [done[0], performance.now()];
    let recent: Losses[] = [];
    for (let step = done[0] - stepsBefore; step < trainer.steps;) {
      recent.push(trainer.step(step++));
      done[0]++;
      const validates = step % stepsPerValidation === 0 || step === trainer.steps;
      if (validates || step % stepsPerPoint === 0) {
        // While the rate is still high, a good score is luck, and says nothing of stability.
        const isCandidate = step >= FIRST_CANDIDATE * trainer.steps;
        const validation = validates ? this.validate(trainer, isCandidate, dynamics) : {};
        const train = meanLosses(recent);
        run.onLoss?.({
          step: done[0],
          stage,
          train,
          scales: trainer.scalesOf(train),
          ...validation,
        });
        recent = [];
      }
      this.reportProgress(stage, (performance.now() - started) / (done[0] - firstStep));
      await this.pause();
    }
    trainer.finish();
  }

  private validate(
    trainer: StageTrainer,
    isCandidate: boolean,
    dynamics?: TrainableDynamics,
  ): Pick<LossPoint, 'heldOut' | 'rolloutError'> {
    const { run, learner } = this;
    const score = isCandidate ? trainer.offerCandidate() : undefined;
    run.onPreview?.(preview(run, learner, dynamics));
    if (!run.onLoss) return {};
    const squared = score ?? (dynamics && validationError(learner, dynamics)) ?? Infinity;
    const rollout = squared < Infinity ? { rolloutError: rmsMillimetres(squared, 1) } : {};
    return { heldOut: trainer.heldOutLosses(), ...rollout };
  }

  private reportProgress(stage: TrainingStage, millisecondsPerStep: number): void {
    const { totalSteps } = this;
    const [step] = this.done;
    if (performance.now() - this.lastProgress < PROGRESS_MILLISECONDS && step < totalSteps) return;
    this.lastProgress = performance.now();
    const secondsLeft = (millisecondsPerStep * (totalSteps - step)) / 1000;
    this.run.onProgress?.({ stage, step, totalSteps, secondsLeft });
  }
}

export function stepsOf({ settings }: TrainingRun, stages: readonly TrainingStage[]): number {
  return stages.reduce((sum, stage) => sum + settings[`steps.${stage}`], 0);
}

function meanLosses(batches: Losses[]): Losses {
  const means: Losses = {};
  for (const [name, value] of batches.flatMap(entries))
    means[name] = (means[name] ?? 0) + value / batches.length;
  return means;
}
