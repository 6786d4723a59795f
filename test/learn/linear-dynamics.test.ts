import { expect, test } from 'vitest';
import { Workspace } from '../../core/kernels/workspace.ts';
import { fitLinearDynamics } from '../../core/learn/dynamics/linear-dynamics.ts';

/** How much one mode that was multiplied by `factor` in each of a few frames is fitted to grow. */
function fittedFactor(factor: number, unroll: number) {
  const modes = [0.1, 0.2, 0.4, 1];
  const transitions = {
    count: modes.length,
    feedbackModes: 1,
    inputs: Float32Array.from(modes.flatMap((mode) => [mode, 0])),
    outputs: Float32Array.from(modes, (mode) => factor * mode),
  };
  return fitLinearDynamics(new Workspace(), transitions, [], { kind: 'residual', unroll })
    .weights[0];
}

test('a fit that stays bounded through an unroll is the least-squares one', () => {
  expect(fittedFactor(0.9, 32)).toBeCloseTo(0.9, 3);
  expect(fittedFactor(5, 2)).toBeCloseTo(5, 2);
});

test('a fit that would overflow within an unroll is drawn towards standing still', () => {
  const factor = fittedFactor(5, 32);
  expect(factor).toBeGreaterThan(1);
  expect(factor ** 32).toBeLessThan(1e3);
});

test("an increment repeats the last frame, and scales the MLP to one frame's change", () => {
  const inputs = Float32Array.of(5, 0, -5, 0);
  const transitions = { count: 2, feedbackModes: 1, inputs, outputs: Float32Array.of(5.25, -5.25) };
  const fit = (kind: 'plain' | 'increment') =>
    fitLinearDynamics(new Workspace(), transitions, [], { kind, unroll: 1 });
  expect(fit('increment')).toMatchObject({
    weights: Float32Array.of(1, 0),
    outputScale: Float32Array.of(0.25),
  });
  expect(fit('plain')).toMatchObject({
    weights: Float32Array.of(0, 0),
    outputScale: Float32Array.of(5.25),
  });
});
