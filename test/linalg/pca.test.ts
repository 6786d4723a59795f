import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Workspace } from '../../core/kernels/workspace.ts';
import { ridgeRegression } from '../../core/linalg/least-squares.ts';
import { principalDirections } from '../../core/linalg/pca.ts';
import { Random } from '../../core/linalg/random.ts';
import { largestDifference, noise } from '../support/cloths.ts';

const workspace = new Workspace();
const SIZE = 90;

function directionsOf(samples: Matrix, count: number) {
  const batch = workspace.copy(Float32Array, samples.to1DArray());
  const halves = [batch.subarray(0, 2 * SIZE), batch.subarray(2 * SIZE)];
  const rows = principalDirections(
    workspace,
    (visit) => halves.forEach(visit),
    SIZE,
    count,
    new Random(1),
  );
  return Matrix.from1DArray(count, SIZE, rows);
}

const leftOver = (samples: Matrix, rows: Matrix) =>
  Matrix.sub(samples, samples.mmul(rows.transpose()).mmul(rows)).norm();

test('PCA leaves as little as the singular value decomposition, over four orders of magnitude', () => {
  const strengths = Array.from({ length: SIZE }, (_, at) => 0.8 ** at);
  const samples = Matrix.from1DArray(200, SIZE, noise(1, 200 * SIZE))
    .mulRowVector(strengths)
    .mmul(Matrix.from1DArray(SIZE, SIZE, noise(2, SIZE * SIZE)));
  const rows = directionsOf(samples, 30);
  const best = Math.hypot(...new SingularValueDecomposition(samples).diagonal.slice(30));
  expect(leftOver(samples, rows) / best).toBeLessThan(1.02);
  expect(
    largestDifference(rows.mmul(rows.transpose()).to1DArray(), Matrix.eye(30).to1DArray()),
  ).toBeLessThan(1e-3);
});

test('PCA of fewer samples than directions reproduces them', () => {
  const samples = Matrix.from1DArray(5, SIZE, noise(3, 5 * SIZE));
  expect(leftOver(samples, directionsOf(samples, 128))).toBeLessThan(1e-3);
});

test('regression recovers a linear map, and ignores an input that is always zero', () => {
  const inputs = Matrix.from1DArray(600, 4, noise(4, 2400)).mulColumn(2, 0);
  const map = Matrix.from1DArray(4, 3, noise(5, 12)).mulRow(2, 0);
  const [x, y] = [inputs, inputs.mmul(map)].map((matrix) => Float32Array.from(matrix.to1DArray()));
  expect(
    largestDifference(ridgeRegression(workspace, x, y, 600, 0).to1DArray(), map.to1DArray()),
  ).toBeLessThan(1e-5);
});
