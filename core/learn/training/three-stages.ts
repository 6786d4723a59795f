import { setImmediate } from 'node:timers/promises';
import { outOfMemory, type Workspace, WORKSPACE_BYTES } from '../../kernels/workspace.ts';
import { ClothEnergy, framesMinimiseEnergy } from '../../physics/cloth-energy.ts';
import { FeatureSpace } from '../../runtime/feature-space.ts';
import { encodeModel } from '../../runtime/model-file.ts';
import { isMoving } from '../../scene/obstacles/obstacle.ts';
import { chooseBackend } from '../backend/choice.ts';
import { loadNativeBackend, NATIVE_BACKEND } from '../backend/native.ts';
import { inSession, type SessionOptions } from '../backend/session.ts';
import { Dataset } from '../data/dataset.ts';
import { encodeSequence } from '../data/prepared-sequence.ts';
import { rigFor } from '../data/rig.ts';
import { splitFrames } from '../data/split.ts';
import { createDynamics } from '../dynamics/registry.ts';
import { Autoencoder } from '../embedding/autoencoder.ts';
import { assembleModel } from './assemble-model.ts';
import { knowsMaterial } from './cloth-of-model.ts';
import type { Learner } from './learner.ts';
import { leastTrainingBytes } from './memory-need.ts';
import type { TrainingRun } from './run.ts';
import { dynamicsBatch, embeddingBatch, jointBatch } from './stage-batches.ts';
import { STAGES } from './stage.ts';
import { RunState } from './state.ts';
import { stepsOf, TrainingLoop } from './training-loop.ts';
import { validationError } from './validation.ts';

/** The autoencoder method: the three stages of Tan et al. */
export async function trainInThreeStages(run: TrainingRun): Promise<Uint8Array> {
  return inSession(await sessionFor(run), async (workspace) => {
    const state = new RunState(run.resumeFrom);
    const learner = await createLearner(run, workspace, state);
    const { settings, autoencoder } = learner;
    const loop = new TrainingLoop(run, learner, state);

    await loop.train({
      stage: 'embedding',
      parameters: autoencoder.parameters,
      batch: (source) => embeddingBatch(learner, source),
    });

    storeLatents(learner, state);
    const dynamics = createDynamics(state, learner);
    const validate =
      settings.keep === 'best' ? () => validationError(learner, dynamics) : undefined;
    await loop.train(
      {
        stage: 'dynamics',
        parameters: dynamics.parameters,
        batch: (source) => dynamicsBatch(learner, dynamics, source),
        validate,
      },
      dynamics,
    );

    await loop.train(
      {
        stage: 'joint',
        parameters: [...autoencoder.parameters, ...dynamics.parameters],
        batch: (source) => jointBatch(learner, dynamics, source),
        validate,
      },
      dynamics,
    );
    return encodeModel(assembleModel(run, learner, dynamics));
  });
}

async function sessionFor({
  cloth,
  settings,
  threads,
  onBackend,
}: TrainingRun): Promise<SessionOptions> {
  const features = cloth.mesh.positions.length * (settings.features === 'acap' ? 3 : 1);
  if (leastTrainingBytes(features, settings) >= WORKSPACE_BYTES) throw outOfMemory();
  const { batch, latent } = settings;
  const choice = await chooseBackend(settings.backend, { threads, batch, features, latent });
  onBackend?.(choice);
  if (choice.name === 'wasm') return { threads };
  loadNativeBackend(threads);
  return { threads, foreignBackend: NATIVE_BACKEND };
}

/** Loads the training frames and sets up the autoencoder. `workspace` is the session's. */
export async function createLearner(
  run: TrainingRun,
  workspace: Workspace,
  state: RunState,
): Promise<Learner> {
  const { cloth, sequences, settings } = run;
  run.onProgress?.({ stage: 'preparing', step: 0, totalSteps: stepsOf(run, STAGES) });
  const rig = rigFor(run);
  const split = splitFrames(sequences, settings.split);
  const space = new FeatureSpace(workspace, rig, rig.features);
  // A batch mixes frames from many moments, so only obstacles that stand still are in the losses.
  const obstacles = cloth.obstacles.filter((obstacle) => !isMoving(obstacle));
  const energy = knowsMaterial(run)
    ? new ClothEnergy({ ...cloth, obstacles }, workspace, { law: 'soft' })
    : undefined;
  const data = new Dataset(split);
  for (const index of new Set([...split.train, ...split.validation].map((span) => span.sequence))) {
    data.load(index, sequences[index], space, rig, energy);
    await setImmediate();
    run.signal?.throwIfAborted();
  }
  return {
    settings,
    rig,
    data,
    space,
    energy,
    isReferenceBalanced: framesMinimiseEnergy(
      cloth,
      cloth.obstacles.map(({ shape }) => shape),
    ),
    autoencoder: new Autoencoder(state, space, data, settings),
  };
}

export function storeLatents(
  { settings, rig, data, space, autoencoder }: Learner,
  state: RunState,
): void {
  const weights = autoencoder.weights();
  for (const [index, sequence] of data.sequences) {
    sequence.latents = state.array(`latents.${index}`, () =>
      encodeSequence(space, rig, weights, settings.latent, sequence),
    );
  }
}
