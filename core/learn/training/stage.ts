import * as tf from '@tensorflow/tfjs';
import { InputError } from '../../errors/input-error.ts';
import { Random } from '../../linalg/random.ts';
import { boundingBox } from '../../mesh/measure.ts';
import { setVariable, valuesOf } from '../backend/tensors.ts';
import type { FrameSet } from '../data/frame-set.ts';
import type { StageBatch } from '../losses/loss.ts';
import { LOSS_NAMES, LOSSES, type LossName } from '../losses/registry.ts';
import { Adam } from './adam.ts';
import type { Learner } from './learner.ts';
import type { Losses, TrainingStage } from './run.ts';
import { type BatchSource, lossesOf, type LossTensors } from './stage-batches.ts';
import type { Parameter, RunState } from './state.ts';

export const STAGES: readonly TrainingStage[] = ['embedding', 'dynamics', 'joint'];
const PROBE_BATCHES = 4;
const WARM_UP_SHARE = 0.04;

export interface StagePlan {
  readonly stage: TrainingStage;
  readonly parameters: readonly Parameter[];
  batch(source: BatchSource): StageBatch;
  /** Where given, the stage ends on the weights that scored lowest here, not on its last. */
  validate?(): number;
}

/** One stage of training, a step at a time. Each step's batch depends on the seed and its number alone. */
export class StageTrainer {
  readonly steps: number;
  private readonly plan: StagePlan;
  private readonly learner: Learner;
  private readonly state: RunState;
  private readonly adam: Adam;
  /** Each loss at the start of the stage, so that one set of weights suits every scene. */
  private readonly scales: Float64Array;

  constructor(plan: StagePlan, learner: Learner, state: RunState) {
    this.plan = plan;
    this.learner = learner;
    this.state = state;
    this.steps = learner.settings[`steps.${plan.stage}`];
    this.adam = new Adam(state, 'stage.adam', plan.parameters);
    const saved = state.array('stage.scales', () => this.measureScales());
    this.scales = saved;
    // A checkpoint has no scale for a loss that was added after it.
    if (saved.length < LOSS_NAMES.length) (this.scales = this.measureScales()).set(saved);
  }

  /** `step` counts from 0 within the stage. Returns the batch's losses before the update. */
  step(step: number): Losses {
    const { plan, learner } = this;
    const random = Random.forStream(learner.settings.seed, 3, STAGES.indexOf(plan.stage), step);
    let losses: Losses = {};
    tf.tidy(() => {
      const total = (): tf.Scalar => {
        const tensors = lossesOf(plan.batch({ from: learner.data.train, random, isStep: true }));
        losses = this.scaled(read(tensors));
        return this.weightedSum(tensors);
      };
      const { grads } = tf.variableGrads(
        total,
        plan.parameters.map(({ variable }) => variable),
      );
      const isFinite = Object.values(losses).every(Number.isFinite);
      if (!isFinite || !this.adam.apply(grads, step + 1, this.rateAt(step)))
        throw this.diverged(step);
    });
    return losses;
  }

  heldOutLosses(): Losses {
    return this.scaled(this.probe(this.learner.data.validation));
  }

  scalesOf(losses: Losses): Losses {
    return Object.fromEntries(
      entries(losses).map(([name]) => [name, this.scales[LOSS_NAMES.indexOf(name)]]),
    );
  }

  /** Scores the present weights on the validation frames, and keeps them if none did better. */
  offerCandidate(): number | undefined {
    if (this.plan.validate === undefined) return undefined;
    const best = this.state.array('stage.bestScore', () => Float64Array.of(Infinity));
    const score = this.plan.validate();
    if (score > best[0]) return score;
    best[0] = score;
    for (const parameter of this.plan.parameters)
      this.bestOf(parameter).set(valuesOf(parameter.variable));
    return score;
  }

  finish(): void {
    if (!Object.values(this.heldOutLosses()).every(Number.isFinite))
      throw this.diverged(this.steps);
    if (this.plan.validate) {
      for (const parameter of this.plan.parameters)
        setVariable(parameter.variable, this.bestOf(parameter));
    }
    this.state.forget('stage.');
  }

  private measureScales(): Float64Array {
    const { settings, data, rig } = this.learner;
    const start = {
      losses: this.probe(data.train),
      hasAcapFeatures: settings.features === 'acap',
      clothSize: Math.max(...boundingBox(rig.mesh.positions).size),
    };
    return Float64Array.from(LOSS_NAMES, (name) =>
      Math.max(Math.abs(start.losses[name] ?? 0), LOSSES[name].leastScale(start)),
    );
  }

  private bestOf({ name, variable }: Parameter): Float32Array {
    return this.state.array(`stage.best.${name}`, () => valuesOf(variable).slice());
  }

  /** A linear warm-up, then the cosine annealing of Loshchilov and Hutter (2017). */
  private rateAt(step: number): number {
    const share = (step + 0.5) / this.steps;
    const peak = this.learner.settings[`rate.${this.plan.stage}`];
    return (peak * Math.min(1, share / WARM_UP_SHARE) * (1 + Math.cos(Math.PI * share))) / 2;
  }

  private weightedSum(tensors: LossTensors): tf.Scalar {
    const terms = LOSS_NAMES.flatMap((name, at) => {
      const weight = this.learner.settings[`loss.${name}`];
      return tensors[name] && weight > 0 ? [tf.mul(tensors[name], weight / this.scales[at])] : [];
    });
    if (terms.length === 0) {
      throw new InputError(
        `Every loss of the ${this.plan.stage} stage has weight 0. Raise one, or set steps.${this.plan.stage}=0.`,
      );
    }
    return terms.reduce((sum, term) => tf.add(sum, term)) as tf.Scalar;
  }

  /** The mean losses of the same few batches each time. */
  private probe(from: FrameSet): Losses {
    const means: Losses = {};
    for (let batch = 0; batch < PROBE_BATCHES; batch++) {
      tf.tidy(() => {
        const random = Random.forStream(this.learner.settings.seed, 4, batch);
        const losses = read(lossesOf(this.plan.batch({ from, random, isStep: false })));
        for (const [name, value] of entries(losses))
          means[name] = (means[name] ?? 0) + value / PROBE_BATCHES;
      });
    }
    return means;
  }

  private scaled(losses: Losses): Losses {
    return Object.fromEntries(
      entries(losses).map(([name, value]) => [name, value / this.scales[LOSS_NAMES.indexOf(name)]]),
    );
  }

  private diverged(step: number): InputError {
    const { stage } = this.plan;
    const rate = this.learner.settings[`rate.${stage}`];
    return new InputError(
      `Training diverged at step ${step} of the ${stage} stage. Try a rate.${stage} below ${rate}.`,
    );
  }
}

export function entries<T>(losses: Partial<Record<LossName, T>>): [LossName, T][] {
  return Object.entries(losses) as [LossName, T][];
}

function read(tensors: LossTensors): Losses {
  return Object.fromEntries(entries(tensors).map(([name, tensor]) => [name, valuesOf(tensor)[0]]));
}
