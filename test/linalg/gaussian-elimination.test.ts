import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { solveDense } from '../../core/linalg/gaussian-elimination.ts';
import { largestDifference, noise } from '../support/cloths.ts';

test('a dense solve agrees with a library, though the first pivot is zero', () => {
  const [matrix, sides] = [noise(1, 49).with(0, 0), noise(2, 21)];
  const expected = solve(Matrix.from1DArray(7, 7, matrix), Matrix.from1DArray(7, 3, sides));
  expect(largestDifference(solveDense(matrix, sides, 7), expected.to1DArray())).toBeLessThan(1e-10);
});
