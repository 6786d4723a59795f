import { InputError } from '../../errors/input-error.ts';
import { WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import { resolveSettings, type TrainingSettings } from '../../learn/settings.ts';
import type {
  BackendChoice,
  LossPoint,
  TrainingPreview,
  TrainingRun,
} from '../../learn/training/run.ts';
import { trainModel } from '../../learn/training/train.ts';
import { describeFailure } from '../../project/file-errors.ts';
import type { Project } from '../../project/project.ts';
import { checkRunName, type StoredRun, totalSteps } from '../../project/run-store.ts';
import { describeUnheld } from '../../scene/grasps/unheld.ts';
import { describeOwnObstacles } from '../../scene/obstacles/unplayable.ts';
import { type JobContext, threadCount } from '../context.ts';
import { simulatedSequence } from '../simulation/reference.ts';
import { storeSettled } from '../simulation/settle.ts';
import { refuseUnlearnable } from './learnable.ts';

/** With neither a preset nor settings, a name that has a run keeps that run's. */
export interface TrainingRequest {
  readonly name: string;
  readonly preset?: string;
  readonly settings?: Readonly<Record<string, string | number>>;
}

export interface TrainingResult {
  readonly model: string;
  readonly status: 'trained' | 'resumed' | 'up-to-date';
  readonly steps: number;
  readonly seconds: number;
  /** Training frames that missed the force tolerance. */
  readonly unconverged: number;
  /** False where a training sequence is of an unknown material, which rules those losses out. */
  readonly physicsLosses: boolean;
  /** Undefined where nothing had to be trained. */
  readonly backend?: BackendChoice;
  readonly settings: TrainingSettings;
}

const DEFAULT_PRESET = 'quick';
const LOSS_FLUSH_MS = 1000;

/** Checks a request, and gives the settings that it stands for. */
export function planTraining(
  project: Project,
  { name, preset, settings }: TrainingRequest,
): { preset: string; settings: TrainingSettings } {
  checkRunName(name);
  const unplayable = describeOwnObstacles(project.resolved().sequences);
  if (unplayable) throw new InputError(`${project.path}: ${unplayable}`);
  const earlier = project.runs.find(name, false) ?? project.runs.find(name, true);
  const source = earlier && preset === undefined && settings === undefined ? earlier : undefined;
  const chosen = source?.preset ?? preset ?? DEFAULT_PRESET;
  return { preset: chosen, settings: resolveSettings(chosen, source?.settings ?? settings) };
}

async function trainAndStore(
  project: Project,
  run: StoredRun,
  data: Pick<TrainingRun, 'cloth' | 'sequences' | 'startShape'>,
  context: JobContext,
): Promise<BackendChoice | undefined> {
  const { runs } = project;
  const unsaved: LossPoint[] = [];
  /** Another process that takes up the run winds these back, so the next checkpoint stores them again. */
  const sinceCheckpoint: LossPoint[] = [];
  let savedAt = 0;
  let backend: BackendChoice | undefined;
  /** Waits for the loss point that follows it, which tells its step. */
  let preview: TrainingPreview | undefined;
  const saveLosses = (): void => {
    runs.addLosses(run, unsaved.splice(0));
    savedAt = performance.now();
  };
  const model = await trainModel({
    ...data,
    settings: run.settings,
    // Each thread of the modal method also runs a simulator.
    threads: threadCount(context, run.settings.method === 'modal' ? WORKSPACE_BYTES : 0),
    resumeFrom: runs.weights(run),
    signal: context.signal,
    onBackend(choice) {
      backend = choice;
      context.onEvent?.({ type: 'backend', backend });
    },
    onPreview: (latest) => void (preview = latest),
    onProgress({ stage, step: done, totalSteps: total, secondsLeft }) {
      context.onEvent?.({ type: 'progress', progress: { stage, done, total, secondsLeft } });
    },
    onLoss(point) {
      unsaved.push(point);
      sinceCheckpoint.push(point);
      if (performance.now() - savedAt > LOSS_FLUSH_MS) saveLosses();
      context.onEvent?.({ type: 'loss', run: run.name, point });
      if (preview) context.onEvent?.({ type: 'preview', step: point.step, ...preview });
      preview = undefined;
    },
    onCheckpoint: (checkpoint) => runs.saveCheckpoint(run, checkpoint, sinceCheckpoint.splice(0)),
  }).finally(saveLosses);
  runs.finish(run, totalSteps(run.settings), model, sinceCheckpoint);
  return backend;
}

/** Trains on the training sequences, resumes a run with the same inputs, or finds it finished. */
export async function train(
  project: Project,
  request: TrainingRequest,
  context: JobContext = {},
): Promise<TrainingResult> {
  const startedAt = performance.now();
  const { name } = request;
  const { preset, settings } = planTraining(project, request);
  const resolved = project.resolved();
  refuseUnlearnable(project, resolved.trainingSequences());
  const sequences = resolved
    .trainingSequences()
    .map((sequence) => simulatedSequence(project, resolved, sequence.name));
  if (sequences.length === 0) {
    throw new InputError(`${project.path}: no sequence has the role "train". Add one first.`);
  }
  const unheld = describeUnheld(resolved.unheldPieces());
  if (unheld)
    throw new InputError(`${project.path}: a model needs every piece held, but ${unheld}`);
  const result = (status: TrainingResult['status']): TrainingResult => ({
    model: name,
    status,
    steps: totalSteps(settings),
    seconds: (performance.now() - startedAt) / 1000,
    unconverged: sequences.reduce((sum, { unconverged }) => sum + unconverged, 0),
    physicsLosses: sequences.every(({ obeysMaterial }) => obeysMaterial),
    settings,
  });

  const inputHash = resolved.trainingHash(settings);
  const finished = project.runs.find(name, true);
  if (finished?.inputHash === inputHash && project.runs.isSound(finished)) {
    if (project.runs.find(name, false)?.error !== undefined) project.runs.dropUnfinished(name);
    return result('up-to-date');
  }
  // Imported frames have starts of their own, so the cloth may not have been settled yet.
  await storeSettled(project, resolved, context);
  const startShape = resolved.settledKey && project.readStart(resolved.settledKey)?.shape;
  const data = { cloth: resolved.cloth, sequences, startShape };
  const run = project.runs.begin({ name, inputHash, rigHash: resolved.rigHash, preset, settings });
  context.onEvent?.({ type: 'saved' });
  let backend: BackendChoice | undefined;
  try {
    backend = await trainAndStore(project, run, data, context);
  } catch (error) {
    if (context.signal?.aborted) throw error;
    const cause = describeFailure(error, project.path);
    project.runs.fail(run, cause);
    if (!(error instanceof InputError)) throw error;
    const kept = project.runs.find(name, true) ? ' The earlier model of this name is kept.' : '';
    throw new InputError(`${project.path}: model "${name}": ${cause}${kept}`, { cause: error });
  }
  context.onEvent?.({ type: 'saved' });
  return { ...result(run.byteLength > 0 ? 'resumed' : 'trained'), backend };
}
