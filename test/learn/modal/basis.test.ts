import { expect, test } from 'vitest';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { Workspace } from '../../../core/kernels/workspace.ts';
import { orthogonalise } from '../../../core/learn/modal/muon.ts';
import { modeDirections, ShapeBasis } from '../../../core/learn/modal/shape-basis.ts';
import { Random } from '../../../core/linalg/random.ts';
import { dotProduct, largestDifference, noise } from '../../support/cloths.ts';

const SIZE = 60;
const through = ({ weights, bias }, input) =>
  Array.from(bias, (sum: number, to) =>
    [...input].reduce((all, value, from) => all + value * weights[from * bias.length + to], sum),
  );

// Three samples span fewer directions than there are modes.
test.each([
  [undefined, 40],
  [7, 40],
  [7, 3],
])(
  "with the anchor %s and %i samples, the runtime's latent gives the modes' shape",
  (anchor, count) => {
    const workspace = new Workspace();
    const origin = Float32Array.from(noise(0, SIZE));
    const samples = Array.from({ length: count }, (_, at) =>
      Float32Array.from(noise(at + 1, SIZE)),
    );
    const options = { count: 8, travels: anchor !== undefined };
    const directions = modeDirections(workspace, { origin, samples }, options, new Random(1));
    const basis = new ShapeBasis(workspace, origin, directions);
    const { modes, remainders } = basis.project(samples[0]);
    const shape = basis.shapeOf(modes);
    const miss = shape.map((value, at) => value - samples[0][at]);
    expect(dotProduct(miss, miss) / SIZE).toBeCloseTo(remainders[0], 5);

    const { embedding, toLatent, toModes } = basis.forRuntime(anchor);
    const latent = through(toLatent, modes);
    const rows = embedding.basis.length / SIZE;
    const decoded = through(
      { weights: embedding.basis, bias: embedding.mean },
      latent.slice(0, rows),
    );
    const placed = decoded.map((value, at) => value + (latent[rows + (at % 3)] ?? 0));
    expect(largestDifference(placed, shape)).toBeLessThan(1e-4);
    expect(largestDifference(through(toModes, latent), modes)).toBeLessThan(1e-5);
    // The encoder is the transpose, so the rows must be orthonormal.
    const row = (at: number) => embedding.basis.subarray(at * SIZE, (at + 1) * SIZE);
    expect([dotProduct(row(1), row(1)), dotProduct(row(1), row(2))]).toEqual([
      expect.closeTo(1, 4),
      expect.closeTo(0, 4),
    ]);
  },
);

test.each([
  [8, 24],
  [24, 8],
])('Muon evens out the singular values of a %i × %i matrix', (rows, columns) => {
  const workspace = new Workspace();
  const uneven = noise(1, rows * columns).map((value, at) => value * (at === 0 ? 30 : 1));
  const matrix = workspace.copy(Float32Array, uneven);
  orthogonalise(workspace, matrix, rows, columns);
  const { diagonal } = new SingularValueDecomposition(Matrix.from1DArray(rows, columns, matrix), {
    autoTranspose: true,
  });
  expect(Math.min(...diagonal)).toBeGreaterThan(0.6);
  expect(Math.max(...diagonal)).toBeLessThan(1.25);
  expect(dotProduct(matrix, uneven)).toBeGreaterThan(0);
});
