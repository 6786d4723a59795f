import { expect, test } from 'vitest';
import { layerSlots, UnrollKernel } from '../../core/kernels/unroll.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { largestDifference, noise } from '../support/cloths.ts';

const [MODES, CONTROLS, ROWS, FRAMES, SOFTNESS] = [8, 16, 32, 5, 0.3];
const positive = (seed: number) => Array.from(noise(seed, MODES), (value) => 0.6 + 0.3 * value);
const constants = {
  step: positive(1),
  metric: positive(2),
  least: Array(MODES).fill(-1e3),
  most: Array(MODES).fill(1e3),
};

/** The same rollouts in float64, a number at a time. */
function plainLoss(shape, parameters, { states, controls, targets, weights }) {
  const slots = layerSlots(shape);
  const dense = ({ inputs, outputs, offset }, x: number[], hasBias = true) =>
    Array.from({ length: outputs }, (_, to) =>
      x.reduce(
        (sum, value, from) => sum + value * parameters[offset + from * outputs + to],
        hasBias ? parameters[offset + inputs * outputs + to] : 0,
      ),
    );
  const errors: number[] = [];
  for (let row = 0; row < ROWS; row++) {
    const state: number[] = [...states.subarray(2 * MODES * row, 2 * MODES * (row + 1))];
    for (let cell = row * FRAMES; cell < (row + 1) * FRAMES; cell++) {
      const input = [...state, ...controls.subarray(CONTROLS * cell, CONTROLS * (cell + 1))];
      const silu = (values: number[]) => values.map((value) => value / (1 + Math.exp(-value)));
      const hidden = slots.slice(0, -2).reduce((x, slot) => silu(dense(slot, x)), input);
      const [output, linear] = [dense(slots.at(-2), hidden), dense(slots.at(-1), input, false)];
      let squared = 0;
      for (let mode = 0; mode < MODES; mode++) {
        state[MODES + mode] += output[mode] + linear[mode];
        state[mode] += constants.step[mode] * state[MODES + mode];
        squared += constants.metric[mode] * (state[mode] - targets[cell * MODES + mode]) ** 2;
      }
      errors.push(squared);
    }
  }
  const loss = errors.reduce(
    (sum, one, at) => sum + weights[at] * Math.sqrt(one + SOFTNESS ** 2),
    0,
  );
  return { errors, loss };
}

test.each([[[16]], [[24, 8, 16]]])(
  'unrolls %j as a plain version does, gradient and all',
  (hidden) => {
    const workspace = new Workspace();
    const shape = { modes: MODES, controls: CONTROLS, hidden };
    const kernel = new UnrollKernel(workspace, shape, constants);
    kernel.parameters.set(noise(3, kernel.parameters.length, 0.15));
    const batch = kernel.createBatch(ROWS, FRAMES);
    [batch.states, batch.controls, batch.targets].forEach((values, at) =>
      values.set(noise(4 + at, values.length)),
    );
    batch.weights.set(noise(7, batch.weights.length).map((value) => Math.max(value, 0)));
    const given = { ...batch, states: batch.states.slice() };
    const gradient = workspace.zeros(Float32Array, kernel.parameters.length);
    kernel.differentiate(batch, SOFTNESS, gradient);

    const parameters = Float64Array.from(kernel.parameters);
    const { errors } = plainLoss(shape, parameters, given);
    expect(largestDifference(batch.errors, errors) / Math.max(...errors)).toBeLessThan(1e-5);
    const largest = Math.max(...gradient.map(Math.abs));
    for (const { inputs, outputs, offset } of layerSlots(shape)) {
      // Some weights, and then a bias.
      for (const at of [0, outputs + 3, inputs * outputs - 1, inputs * outputs + 2]) {
        const [above, below] = [1e-5, -1e-5].map(
          (change) =>
            plainLoss(shape, parameters.with(offset + at, parameters[offset + at] + change), given)
              .loss,
        );
        expect(Math.abs(gradient[offset + at] - (above - below) / 2e-5)).toBeLessThan(
          1e-4 * largest,
        );
      }
    }
  },
);
