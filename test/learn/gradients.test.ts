import * as tf from '@tensorflow/tfjs';
import { expect, test } from 'vitest';
import { inSession } from '../../core/learn/backend/session.ts';
import { tensorFrom, valuesOf } from '../../core/learn/backend/tensors.ts';
import { createDynamics } from '../../core/learn/dynamics/registry.ts';
import type { TrainableDynamics } from '../../core/learn/dynamics/trainable.ts';
import { physicsLoss, physicsSlope } from '../../core/learn/layers/operations.ts';
import type { Learner } from '../../core/learn/training/learner.ts';
import {
  dynamicsBatch,
  embeddingBatch,
  jointBatch,
  lossesOf,
} from '../../core/learn/training/stage-batches.ts';
import { RunState } from '../../core/learn/training/state.ts';
import { createLearner, storeLatents } from '../../core/learn/training/three-stages.ts';
import { Random } from '../../core/linalg/random.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { dotProduct, jittered, largestDifference, noise, sheetCloth } from '../support/cloths.ts';
import { simulated, smallRun, swayingTrack } from '../support/small-run.ts';

function withNetworks(
  changes: Record<string, string | number>,
  work: (learner: Learner, network: TrainableDynamics) => void,
) {
  const run = smallRun({ unroll: 3, convolutions: 2, ...changes });
  return inSession({ threads: 1 }, async (workspace) => {
    const state = new RunState();
    const learner = await createLearner(run, workspace, state);
    storeLatents(learner, state);
    const network = createDynamics(state, learner);
    // Off the start, where the zero last layers would hide the gradients of the layers before.
    [...learner.autoencoder.parameters, ...network.parameters].forEach(({ variable }, seed) => {
      const size = variable.name.startsWith('dynamics')
        ? 0.1
        : variable.name === 'basis'
          ? 0.002
          : 0.02;
      const offsets = noise(seed, variable.size, size);
      // Slopes stay at 1, since float32 differences cannot see past kinks. The kernel's own test has them.
      if (/coding$/.test(variable.name)) offsets.fill(0, 9);
      valuesOf(variable).forEach((value, at, values) => (values[at] = value + offsets[at]));
    });
    work(learner, network);
  });
}

const STAGES = {
  embedding: (learner: Learner) =>
    lossesOf(
      embeddingBatch(learner, { from: learner.data.train, random: new Random(1), isStep: false }),
    ),
  dynamics: (learner: Learner, network: TrainableDynamics) =>
    lossesOf(
      dynamicsBatch(learner, network, {
        from: learner.data.train,
        random: new Random(1),
        isStep: false,
      }),
    ),
  joint: (learner: Learner, network: TrainableDynamics) =>
    lossesOf(
      jointBatch(learner, network, {
        from: learner.data.train,
        random: new Random(1),
        isStep: false,
      }),
    ),
};

test.each([
  ['embedding', 'recon', {}],
  ['embedding', 'vert', {}],
  ['embedding', 'ephys', {}],
  ['embedding', 'ephys', { features: 'positions', expansion: 6 }],
  ['dynamics', 'sim', { modes: 5, ensemble: 2, dropout: 0.2 }],
  ['dynamics', 'mphys', {}],
  ['joint', 'vert', {}],
  ['joint', 'sim', { unroll: 1 }],
] as const)(
  'in the %s stage, the gradient of %s matches finite differences %j',
  (stage, name, changes) =>
    withNetworks({ history: 'reference', ...changes }, (learner, network) => {
      const loss = () => STAGES[stage](learner, network)[name] as tf.Scalar;
      const parameters = [
        ...learner.autoencoder.parameters,
        ...(stage === 'embedding' ? [] : network.parameters),
      ];
      const { value, grads } = tf.variableGrads(
        loss,
        parameters.map(({ variable }) => variable),
      );
      expect(Object.keys(grads).length).toBeGreaterThanOrEqual(5);
      for (const { variable } of parameters.filter((parameter) => parameter.name in grads)) {
        const [start, gradient] = [variable, grads[variable.name]].map((tensor) =>
          valuesOf(tensor).slice(),
        );
        const slope = Math.sqrt(dotProduct(gradient, gradient));
        // A short step drowns in float32 rounding and a long one in curvature, each at its own length.
        const errors = [0.0003, 0.003, 0.03].flatMap((share) =>
          [0.003, 0.03, 0.3].map((longest) => {
            const step = Math.min((share * Math.abs(valuesOf(value)[0])) / slope, longest);
            const [above, below] = [step, -step].map((length) => {
              valuesOf(variable).set(
                start.map((weight, at) => weight + (length * gradient[at]) / slope),
              );
              return tf.tidy(() => valuesOf(loss())[0]);
            });
            return Math.abs((above - below) / (2 * step * slope) - 1);
          }),
        );
        valuesOf(variable).set(start);
        expect(Math.min(...errors), variable.name).toBeLessThan(0.02);
      }
    }),
);

test('the physics loss sends no gradient into the two earlier frames, though it depends on them', () =>
  withNetworks({}, ({ energy }) => {
    const { positions } = smallRun().cloth.mesh;
    const frames = [1, 2, 3].map((seed) =>
      tf.variable(tensorFrom([1, positions.length], jittered(positions, seed, 0.01))),
    );
    const loss = ([twoBack, oneBack, now]: tf.Tensor[]) =>
      physicsLoss(energy.kernel, [twoBack, oneBack], now, 0) as tf.Scalar;
    const { value, grads } = tf.variableGrads(() => loss(frames), frames);
    expect(Object.keys(grads)).toEqual([frames[2].name]);
    expect(valuesOf(loss([frames[1], frames[1], frames[2]]))[0]).not.toBe(valuesOf(value)[0]);
    energy.evaluate(valuesOf(frames[0]), valuesOf(frames[1]), valuesOf(frames[2]));
    expect(largestDifference(valuesOf(grads[frames[2].name]), energy.gradient)).toBeLessThan(1e-5);
  }));

test.each([
  ['embedding', 'ephys'],
  ['dynamics', 'mphys'],
] as const)(
  'in the %s stage, decoding the earlier frames adds no path for the gradient of %s',
  (stage, name) =>
    withNetworks({ history: 'decoded' }, (learner, network) => {
      // Each call of the decoder gets a zero offset of its own, whose gradient tells what reached it.
      const offsets = [0, 1, 2].map(() => tf.variable(tensorFrom([12], new Float32Array(12))));
      const decode = learner.autoencoder.decode.bind(learner.autoencoder);
      let calls = 0;
      learner.autoencoder.decode = (latents) => decode(tf.add(latents, offsets[calls++]));
      const { grads } = tf.variableGrads(
        () => STAGES[stage](learner, network)[name] as tf.Scalar,
        offsets,
      );
      expect(calls).toBe(3);
      expect(Object.keys(grads)).toEqual([offsets[0].name]);
    }),
);

test("less its slope, the physics loss is level at the accurate integrator's own frames", () =>
  inSession({ threads: 1 }, async (workspace) => {
    const cloth = sheetCloth(5, { material: FABRICS['woven-cotton'], integrator: 'accurate' });
    const shapes = simulated(cloth, swayingTrack(cloth, 1, 20));
    const frames = [17, 18, 19].map((at) =>
      tensorFrom([1, 75], shapes.subarray(75 * at, 75 * at + 75)),
    );
    const { kernel } = new ClothEnergy(cloth, workspace);
    const plain = (positions: tf.Tensor) => physicsLoss(kernel, frames, positions, 0);
    const levelled = (positions: tf.Tensor) =>
      tf.sub(plain(positions), physicsSlope(kernel, frames, positions));
    const steepest = (loss: typeof plain) =>
      Math.max(...valuesOf(tf.grad(loss)(frames[2])).map(Math.abs));
    expect(steepest(plain)).toBeGreaterThan(1e-2);
    expect(steepest(levelled)).toBeLessThan(1e-6);
    const off = tensorFrom([1, 75], jittered(shapes.subarray(75 * 19), 1, 1e-3));
    expect(valuesOf(levelled(off))[0]).toBeGreaterThan(valuesOf(levelled(frames[2]))[0]);
  }));
