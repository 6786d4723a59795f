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
