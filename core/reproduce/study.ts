import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors/input-error.ts';
import type { JobContext } from '../jobs/context.ts';
import { train } from '../jobs/models/train.ts';
import { createFromScene } from '../jobs/projects/create.ts';
import { type SimulatedSequence, simulatedSequence } from '../jobs/simulation/reference.ts';
import { simulate } from '../jobs/simulation/simulate.ts';
import { inSlices } from '../jobs/time-slices.ts';
import type { Evaluation } from '../learn/evaluation/evaluate.ts';
import type { Scores } from '../metrics/scorecard.ts';
import { explainFileError } from '../project/file-errors.ts';
import { hashOf } from '../project/hashes.ts';
import { Project, PROJECT_EXTENSION } from '../project/project.ts';
import type { Cloth } from '../scene/cloth.ts';
import { keptResult } from './kept-result.ts';
import type { Scale } from './scales.ts';
import { scoreSparseComponents } from './sparse-baseline.ts';
import type { Subject, Trial } from './trial.ts';

export interface StudyContext extends JobContext {
  /** Names the work that the events which follow are about. */
  onPart?(part: string): void;
}

/** A trial's model, and the frames that it was made from. */
export interface Trained {
  readonly bytes: Uint8Array;
  readonly cloth: Cloth;
  /** The one that the paper's split divides, and the unseen one. */
  readonly sequences: readonly SimulatedSequence[];
}

/** A folder of ordinary projects, one for each subject, and of what was measured on their models. */
export class Study {
  readonly folder: string;
  readonly scale: Scale;
  readonly context: StudyContext;

  constructor(folder: string, scale: Scale, context: StudyContext) {
    this.folder = folder;
    this.scale = scale;
    this.context = context;
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw explainFileError(error, folder);
    }
  }

  /** Makes the subject's project and its frames, as far as they are missing. */
  async withFrames<Result>(
    { name, dataset, resolution }: Subject,
    work: (project: Project) => Result | Promise<Result>,
  ): Promise<Result> {
    const file = path.join(this.folder, name + PROJECT_EXTENSION);
    const scene = dataset.scene({ ...this.scale[dataset.shape], resolution });
    this.context.signal?.throwIfAborted();
    if (!existsSync(file)) createFromScene(file, scene);
    return Project.use(file, async (project) => {
      if (hashOf(project.resolved().scene) !== hashOf(scene)) {
        throw new InputError(
          `${file}: its scene is not that of the ${this.scale.name} scale. Move it, or choose another folder.`,
        );
      }
      await simulate(project, undefined, this.context);
      return work(project);
    });
  }

  /** Also trains the model, or goes on with its training. */
  withModel<Result>(
    { subject, model, preset, settings }: Trial,
    work: (project: Project, model: string) => Result | Promise<Result>,
  ): Promise<Result> {
    this.context.onPart?.(`${subject.name}, ${model}`);
    return this.withFrames(subject, async (project) => {
      await train(project, { name: model, preset, settings }, this.context);
      return work(project, model);
    });
  }

  /** Measures the model, unless that was done before from the same inputs. */
  measure<Result extends object>(
    trial: Trial,
    what: string,
    make: (trained: Trained) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.withModel(trial, (project, model) => {
      const resolved = project.resolved();
      const bytes = project.runs.modelBytes(model);
      const sequences = resolved.sequences.map(({ name }) =>
        simulatedSequence(project, resolved, name),
      );
      const file = path.join(
        this.folder,
        'measured',
        `${trial.subject.name} ${model} ${what}.json`,
      );
      const inputHash = hashOf(bytes, ...sequences.map((sequence) => sequence.inputHash));
      return keptResult(file, inputHash, () => make({ bytes, cloth: resolved.cloth, sequences }));
    });
  }

  scoreSparseComponents(trial: Trial): Promise<Scores> {
    return this.measure(trial, 'sparse components', ({ bytes, cloth, sequences }) =>
      inSlices(scoreSparseComponents(bytes, cloth, sequences), this.context.signal),
    );
  }

  /** With the weights as trained: rounding them to 8 bits is no part of the paper. */
  evaluate(trial: Trial): Promise<Evaluation> {
    return this.measure(trial, 'scores', async ({ bytes, cloth, sequences }) => {
      const { evaluateModel } = await import('../learn/evaluation/evaluate.ts');
      return evaluateModel(bytes, cloth, sequences, { precision: 'float32' });
    });
  }
}
