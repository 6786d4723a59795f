import { describe, expect, test } from 'vitest';
import {
  adam,
  addToRows,
  combine,
  multiply,
  silu,
  squaredDistance,
} from '../../core/kernels/elementwise.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { largestDifference, noise } from '../support/cloths.ts';

const workspace = new Workspace();

describe.each([3, 42, 70_005])('on %i numbers', (length) => {
  const [a, b] = [1, 2].map((seed) => workspace.copy(Float32Array, noise(seed, length, 3)));
  const out = workspace.zeros(Float32Array, length);

  test('sums and products match the plain ones', () => {
    combine(workspace, 2, a, -0.5, b, out);
    expect(
      largestDifference(
        out,
        a.map((x, at) => 2 * x - 0.5 * b[at]),
      ),
    ).toBeLessThan(1e-5);
    multiply(workspace, a, b, out);
    expect(
      largestDifference(
        out,
        a.map((x, at) => x * b[at]),
      ),
    ).toBe(0);
    const row = b.subarray(0, length / 3);
    addToRows(workspace, a, -1, row, out);
    expect(
      largestDifference(
        out,
        a.map((x, at) => x - row[at % row.length]),
      ),
    ).toBe(0);
    const plain = a.reduce((sum, x, at) => sum + (x - b[at]) ** 2, 0);
    expect(squaredDistance(workspace, a, b) / plain).toBeCloseTo(1, 5);
  });

  test('SiLU matches its formula', () => {
    silu(workspace, a, out);
    expect(
      largestDifference(
        out,
        a.map((x) => x / (1 + Math.exp(-x))),
      ),
    ).toBeLessThan(5e-6);
  });

  test('Adam matches its textbook form', () => {
    const [mean, square] = [0, 1].map(() => workspace.zeros(Float32Array, length));
    const weights = workspace.copy(Float32Array, a);
    const plain = Array.from(a, (weight) => ({ weight, m: 0, v: 0 }));
    for (const [step, gradient] of [
      [1, b],
      [2, a],
    ] as const) {
      adam(
        workspace,
        { weights, gradient, mean, square },
        { step, rate: 0.1, weightDecay: 0.5, gradientScale: 2 },
      );
      plain.forEach((own, at) => {
        own.m = 0.9 * own.m + 0.1 * 2 * gradient[at];
        own.v = 0.99 * own.v + 0.01 * (2 * gradient[at]) ** 2;
        const move = own.m / (1 - 0.9 ** step) / (Math.sqrt(own.v / (1 - 0.99 ** step)) + 1e-8);
        own.weight -= 0.1 * (move + 0.5 * own.weight);
      });
    }
    expect(
      largestDifference(
        weights,
        plain.map(({ weight }) => weight),
      ),
    ).toBeLessThan(1e-5);
  });
});
