// The modal method: a linear basis of shapes, and a network that is trained in rounds, each with
// twice the data of the one before. docs/reference/auto.md describes it.
import { UNROLL_WIDTH } from '../../kernels/unroll.ts';
import { Workspace } from '../../kernels/workspace.ts';
import { Random } from '../../linalg/random.ts';
import { encodeModel } from '../../runtime/model-file.ts';
import type { Rig } from '../../runtime/model.ts';
import { restPoses } from '../../scene/grasps/grasp-poses.ts';
import { withKernelThreads } from '../../threads/kernel-threads.ts';
import { rigFor } from '../data/rig.ts';
import { checkpointing } from '../training/checkpoints.ts';
import type { TrainingRun } from '../training/run.ts';
import { SavedArrays } from '../training/saved-arrays.ts';
import { assembleModel } from './assemble-model.ts';
import { ExtraData } from './extra/extra-data.ts';
import { withFolds } from './fold-tuning.ts';
import { GivenData, sampleShapes } from './given-data.ts';
import {
  type Footage,
  frameCountOf,
  type ModalSequence,
  shapesOf,
  toModal,
} from './modal-sequence.ts';
import { ModalNetwork } from './network.ts';
import { Progress } from './progress.ts';
import { Scaling } from './scaling.ts';
import { modeDirections, ShapeBasis } from './shape-basis.ts';
import { Stints } from './stints.ts';
import { ModalTrainer } from './trainer.ts';
import { Validation } from './validation.ts';

/** The share of the budget that has been spent by the end of each round. */
const ROUNDS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];
/** Of all the steps, for the user's own data and for each round. The last stint takes the rest. */
const ROUND_STEPS = 0.07;
/** No more data is made once so many rounds together have lowered the held-out error by less than this. */
const PATIENCE = { rounds: 2, gain: 0.03 };
/** The modes are found from this many shapes of the user's, and as many extra ones. */
const SAMPLES = { most: 1500, numbers: 2 ** 24, fewest: 100 };
const FEWEST_FRAMES = 3;
const [MODES_STREAM, WEIGHTS_STREAM] = [14, 15];

function wholeWidth(width: number): number {
  return UNROLL_WIDTH * Math.ceil(width / UNROLL_WIDTH);
}

/** Frame 0, in the rig's frame. */
function originOf({ cloth, startShape }: TrainingRun, rig: Rig): Float32Array {
  const track = { frameCount: 1, graspCount: rig.grasps.length, poses: restPoses(rig) };
  const frames = (): Float64Array => startShape ?? cloth.mesh.positions;
  return shapesOf(rig, { track, frameCount: 1, frames })(0, 1);
}

function spreadOver(rig: Rig, all: readonly Footage[], count: number): Float32Array[] {
  const stride = Math.max(all.reduce((sum, { frameCount }) => sum + frameCount, 0) / count, 1);
  return all.flatMap((one) => sampleShapes(rig, one, [{ start: 0, end: one.frameCount }], stride));
}

const isUsable = (sequence: ModalSequence): boolean => frameCountOf(sequence) >= FEWEST_FRAMES;

export async function trainInRounds(run: TrainingRun): Promise<Uint8Array> {
  const workspace = new Workspace();
  const started: { extra?: ExtraData } = {};
  return withKernelThreads(workspace, run.threads, () =>
    train(run, workspace, started).finally(() => started.extra?.close()),
  );
}

async function train(
  run: TrainingRun,
  workspace: Workspace,
  started: { extra?: ExtraData },
): Promise<Uint8Array> {
  const { settings } = run;
  const rig = rigFor(run);
  const state = new SavedArrays(run.resumeFrom);
  const done = state.array('done', () => new Float64Array(1));
  const pause = checkpointing(run, state, () => done[0]);
  const progress = new Progress(run, () => done[0]);
  progress.report('preparing');

  const given = new GivenData(run, rig, pause);
  const origin = originOf(run, rig);
  const sampleCount = Math.max(
    Math.min(SAMPLES.most, SAMPLES.numbers / origin.length),
    SAMPLES.fewest,
  );
  const survey = await given.survey(sampleCount);
  const extra = new ExtraData(run, state, survey.sources, {
    pause,
    onMotion: (seconds) => progress.report('extending', { seconds }),
  });
  started.extra = extra;
  progress.secondsToSimulate = () => extra.secondsLeft;
  await extra.plan();

  const sampleOrders = extra.sampleOrders();
  const footage = state.has('directions') ? [] : await extra.footage(sampleOrders);
  const directions = state.array('directions', () =>
    modeDirections(
      workspace,
      { origin, samples: [...survey.samples, ...spreadOver(rig, footage, sampleCount)] },
      { count: wholeWidth(settings.latent), travels: rig.anchor !== undefined },
      Random.forStream(settings.seed, MODES_STREAM),
    ),
  );
  survey.samples.length = 0;
  const basis = new ShapeBasis(workspace, origin, directions);
  const project = (one: Footage): ReturnType<typeof toModal> => toModal(rig, basis, one);
  const sampled = await extra.sequences(sampleOrders, project);
  const sequences = await given.sequences(given.split.train, basis);

  const network = new ModalNetwork(
    workspace,
    new Scaling(rig, basis.count, [...sequences, ...sampled]),
    Array<number>(settings.layers).fill(wholeWidth(settings.hidden)),
    Random.forStream(settings.seed, WEIGHTS_STREAM),
  );
  const trainer = new ModalTrainer(workspace, state, network, settings);
  const validation = new Validation(
    state,
    network,
    await given.sequences(given.split.validation, basis),
    (await extra.sequences(extra.validationOrders(), project)).filter(isUsable),
  );
  const [shown] = given.split.validation;
  const stints = new Stints(
    run,
    state,
    { trainer, validation, progress, pause, done },
    (modes) => ({
      sequence: run.sequences[shown.sequence].name,
      frame: shown.end - 1,
      positions: validation.placedAtEnd(rig, basis.shapeOf(modes)),
    }),
  );

  const roundSteps = Math.floor(ROUND_STEPS * settings['steps.dynamics']);
  const errors = [await stints.train(sequences, roundSteps)];
  for (const [round, share] of ROUNDS.entries()) {
    const planned = extra.roundOrders(round, share);
    const orders = round === 0 ? [...sampleOrders, ...planned] : planned;
    if (orders.length === 0) continue;
    const fresh = [...(round === 0 ? sampled : []), ...(await extra.sequences(planned, project))];
    extra.noteErrors(orders, () =>
      network.errorsOn(fresh).map(({ distance, frames }) => distance / Math.max(frames, 1)),
    );
    sequences.push(...fresh.filter(isUsable));
    errors.push(await stints.train(sequences, roundSteps));
    const [earlier, recent] = [errors.slice(0, -PATIENCE.rounds), errors.slice(-PATIENCE.rounds)];
    if (Math.min(...recent) > (1 - PATIENCE.gain) * Math.min(...earlier)) break;
  }
  await extra.close();
  progress.secondsToSimulate = () => 0;
  await stints.finish(sequences);
  if (settings.keep === 'best') validation.restoreBest();
  const model = assembleModel(run, { rig, basis, network, survey, sequences });
  const lengths = survey.edgeLengths.ranges(run.startShape ?? run.cloth.mesh.positions);
  return encodeModel(await withFolds(model, lengths, run, given.split.validation, pause));
}
