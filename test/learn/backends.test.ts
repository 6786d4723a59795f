import * as tf from '@tensorflow/tfjs';
import { expect, test } from 'vitest';
import { chooseBackend, whyNotNative } from '../../core/learn/backend/choice.ts';
import {
  isNativeInstalled,
  loadNativeBackend,
  NATIVE_BACKEND,
} from '../../core/learn/backend/native.ts';
import { inSession } from '../../core/learn/backend/session.ts';
import { valuesOf } from '../../core/learn/backend/tensors.ts';
import { createDynamics } from '../../core/learn/dynamics/registry.ts';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { type BatchSource, jointBatch, lossesOf } from '../../core/learn/training/stage-batches.ts';
import { StageTrainer } from '../../core/learn/training/stage.ts';
import { RunState } from '../../core/learn/training/state.ts';
import { createLearner, storeLatents } from '../../core/learn/training/three-stages.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { Random } from '../../core/linalg/random.ts';
import { largestDifference } from '../support/cloths.ts';
import { smallRun } from '../support/small-run.ts';

const run = smallRun({ unroll: 4, modes: 8, expansion: 4 });
const SIZE = { threads: 1, batch: 8, features: 324, latent: 12 };

/** Every loss and gradient of stage 3, at the given weights or after a few steps from the start. */
function jointStep(foreignBackend?: string, checkpoint?: Uint8Array) {
  return inSession({ threads: 1, foreignBackend }, async (workspace) => {
    const state = new RunState(checkpoint);
    const learner = await createLearner(run, workspace, state);
    storeLatents(learner, state);
    const network = createDynamics(state, learner);
    const parameters = [...learner.autoencoder.parameters, ...network.parameters];
    const batch = (source: BatchSource) => jointBatch(learner, network, source);
    const losses = () =>
      lossesOf(batch({ from: learner.data.train, random: new Random(1), isStep: false }));
    const trainer = new StageTrainer({ stage: 'joint', parameters, batch }, learner, state);
    if (checkpoint === undefined) [0, 1, 2].forEach((step) => trainer.step(step));
    const saved = state.checkpoint();
    const results = new Map<string, Float32Array>();
    for (const name of ['recon', 'vert', 'ephys', 'sim'] as const) {
      const { value, grads } = tf.variableGrads(
        () => losses()[name] as tf.Scalar,
        parameters.map(({ variable }) => variable),
      );
      for (const [key, tensor] of Object.entries({ value, ...grads }))
        results.set(`${name} ${key}`, valuesOf(tensor).slice());
    }
    trainer.step(3);
    results.set('basis after a step', learner.autoencoder.weights().basis);
    return { saved, results };
  });
}

async function expectAgreement(foreignBackend: string) {
  const own = await jointStep();
  const foreign = await jointStep(foreignBackend, own.saved);
  expect([...foreign.results.keys()]).toEqual([...own.results.keys()]);
  for (const [name, values] of own.results) {
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    expect(
      largestDifference(foreign.results.get(name) as Float32Array, values) / largest,
      name,
    ).toBeLessThan(2e-3);
  }
}

test("our back end's losses and gradients agree with TensorFlow.js's plain JavaScript one", () =>
  expectAgreement('cpu'));

test("and with TensorFlow's native library, which also trains a whole model", async ({ skip }) => {
  skip(!isNativeInstalled(), '@tensorflow/tfjs-node is not installed');
  expect(await whyNotNative()).toBeUndefined();
  loadNativeBackend(1);
  await expectAgreement(NATIVE_BACKEND);
  const errors = [];
  for (const backend of ['wasm', 'tensorflow']) {
    errors.push(
      evaluateModel(await trainModel(smallRun({ backend })), run.cloth, run.sequences).longRollout
        .rms,
    );
  }
  expect(errors[1] / errors[0]).toBeCloseTo(1, 1);
});

test('without the native package, auto takes wasm without complaint, and asking for it is an error', async ({
  skip,
}) => {
  skip(isNativeInstalled(), '@tensorflow/tfjs-node is installed');
  expect(await chooseBackend('auto', SIZE)).toEqual({
    name: 'wasm',
    reason: 'it is built in',
  });
  await expect(trainModel(smallRun({ backend: 'tensorflow' }))).rejects.toThrow(
    /unavailable.*not installed/,
  );
});
