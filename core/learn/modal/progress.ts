import type { TrainingProgress, TrainingRun } from '../training/run.ts';
import { secondsPerStep } from './duration.ts';

const PROGRESS_MILLISECONDS = 200;

/** A time for each unit of work, which starts as a guess and follows the clock. */
class Pace {
  private seconds: number;
  private work: number;

  constructor(guess: number, worth: number) {
    this.seconds = guess * worth;
    this.work = worth;
  }

  add(seconds: number, work: number): void {
    this.seconds += seconds;
    this.work += work;
  }

  secondsFor(work: number): number {
    return (work * this.seconds) / this.work;
  }
}

/** Tells the time that the rest of the data and of the steps will take, if all of the budget is spent. */
export class Progress {
  /** The nominal processor time of the motions that are still to be simulated. */
  secondsToSimulate: () => number = () => 0;
  private readonly run: TrainingRun;
  private readonly stepsDone: () => number;
  private readonly simulating: Pace;
  private readonly stepping: Pace;
  private since: number = performance.now();
  private reportedAt: number = 0;

  constructor(run: TrainingRun, stepsDone: () => number) {
    this.run = run;
    this.stepsDone = stepsDone;
    this.simulating = new Pace(1 / run.threads, 5);
    this.stepping = new Pace(secondsPerStep(run.settings) / run.threads, 200);
  }

  /** The time since the last call went on so many steps, and on motions of this nominal cost. */
  report(stage: TrainingProgress['stage'], did: { steps?: number; seconds?: number } = {}): void {
    const now = performance.now();
    if (did.steps) this.stepping.add((now - this.since) / 1000, did.steps);
    if (did.seconds) this.simulating.add((now - this.since) / 1000, did.seconds);
    this.since = now;
    const step = this.stepsDone();
    const totalSteps = this.run.settings['steps.dynamics'];
    if (now - this.reportedAt < PROGRESS_MILLISECONDS && step < totalSteps) return;
    this.reportedAt = now;
    const secondsLeft =
      this.stepping.secondsFor(totalSteps - step) +
      this.simulating.secondsFor(this.secondsToSimulate());
    this.run.onProgress?.({
      stage,
      step,
      totalSteps,
      ...(stage !== 'preparing' && { secondsLeft }),
    });
  }
}
