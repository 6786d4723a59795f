// A second kind of dynamics, known only to the two registries: z = z₁ + controls · gains.
import * as tf from '@tensorflow/tfjs';
import { expect, test, vi } from 'vitest';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { valuesOf } from '../../core/learn/backend/tensors.ts';
import type { FrameRef } from '../../core/learn/data/frame-set.ts';
import type { TrainableDynamics } from '../../core/learn/dynamics/trainable.ts';
import { meanSquaredError } from '../../core/learn/layers/operations.ts';
import type { Learner } from '../../core/learn/training/learner.ts';
import type { RunState } from '../../core/learn/training/state.ts';
import type { DynamicsKind } from '../../core/runtime/dynamics/kind.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { trainOnTwirls } from '../export/models.ts';
import { onnxErrors } from '../export/onnx-player.ts';
import { sheetCloth } from '../support/cloths.ts';

vi.mock('../../core/runtime/dynamics/registry.ts', async (original) => {
  // Its memory is of another size than the MLP's: one number, which counts the frames.
  const integrator: DynamicsKind<{ kind: string; gains: Float32Array; latent: number }> = {
    save: ({ gains, latent }, file) => file.put('dynamics.gains', gains, latent),
    load: (file, { latent, controls }) => {
      return { kind: 'integrator', gains: file.floats('dynamics.gains', controls, latent), latent };
    },
    startingMemory: () => Float32Array.of(0),
    createStep:
      ({ gains, latent }) =>
      ({ latents, memory }, controls) => {
        const size = gains.length / latent;
        memory.forEach((_, row) => {
          memory[row]++;
          gains.forEach((gain, at) => {
            const control = controls[row * size + Math.floor(at / latent)];
            latents[row * latent + (at % latent)] += gain * control;
          });
        });
      },
    stepGraph({ gains, latent }, graph, { latents, memory }, controls) {
      const matrix = graph.floats(gains, [gains.length / latent, latent]);
      return {
        latents: graph.add(latents, graph.matMul(graph.concat([...controls], 1), matrix)),
        memory: graph.add(memory, graph.floats([1])),
      };
    },
  };
  const { DYNAMICS_KINDS } = await original<{ DYNAMICS_KINDS: object }>();
  return { DYNAMICS_KINDS: { ...DYNAMICS_KINDS, integrator } };
});

vi.mock('../../core/learn/dynamics/registry.ts', () => ({
  createDynamics(state: RunState, { data, settings: { latent } }: Learner): TrainableDynamics {
    const { length } = data.row('controls', data.train.starts()[0]);
    const gains = state.variable(
      'gains',
      [length, latent],
      () => new Float32Array(length * latent),
    );
    const step = (from: tf.Tensor, frames: FrameRef[], shift = 0) =>
      tf.add(from, tf.matMul(data.batch('controls', frames, shift), gains));
    return {
      parameters: [{ name: 'gains', variable: gains, rateScale: 0.1, weightDecay: 0 }],
      unrolledError(from, random) {
        const frames = from.sample(random, 8);
        return this.predict(frames).errorFrom(data.batch('latents', frames));
      },
      predict(frames, earlier) {
        const latents = step(earlier?.[1] ?? data.batch('latents', frames, -1), frames);
        return { latents, errorFrom: (target) => meanSquaredError(tf.sub(latents, target)) };
      },
      rollOut: (frames, count, visit) =>
        tf.tidy(() => {
          let latents = data.batch('latents', frames, -1);
          for (let shift = 0; shift < count; shift++) {
            latents = step(latents, frames, shift);
            visit(shift, () => latents);
          }
        }),
      weights: () => ({ kind: 'integrator', gains: valuesOf(gains).slice(), latent }) as never,
    };
  },
}));

test('a second kind of dynamics is trained, saved, played and exported', async () => {
  const bytes = await trainOnTwirls(sheetCloth(6), { 'steps.embedding': 2, 'steps.joint': 2 });
  const model = decodeModel(bytes);
  const { kind, gains } = model.dynamics as unknown as { kind: string; gains: Float32Array };
  expect(kind).toBe('integrator');
  expect(gains.some((gain) => gain !== 0)).toBe(true);
  expect(Math.max(...(await onnxErrors(encodeOnnx(model), bytes, 30)))).toBeLessThan(0.1);
});
