import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matMul } from '../../core/kernels/matmul.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { largestDifference, noise } from '../support/cloths.ts';

test('agrees with the plain product for any shape and either transposition', () => {
  const workspace = new Workspace();
  const size = fc.oneof(fc.integer({ min: 1, max: 13 }), fc.constantFrom(1, 130, 261));
  const shapes = fc.record({
    rows: size,
    depth: size,
    columns: size,
    transposeA: fc.boolean(),
    transposeB: fc.boolean(),
  });
  fc.assert(
    fc.property(shapes, (shape) => {
      const { rows, depth, columns, transposeA, transposeB } = shape;
      const a = workspace.copy(Float32Array, noise(1, rows * depth));
      const b = workspace.copy(Float32Array, noise(2, depth * columns));
      const plain = Array.from({ length: rows * columns }, (_, at) => {
        const [i, j] = [Math.floor(at / columns), at % columns];
        let sum = 0;
        for (let k = 0; k < depth; k++)
          sum +=
            a[transposeA ? k * rows + i : i * depth + k] *
            b[transposeB ? j * depth + k : k * columns + j];
        return sum;
      });
      const room = workspace.reserve(Float32Array, plain.length + 4).fill(7);
      matMul(workspace, a, b, shape, room.subarray(0, plain.length));
      expect(largestDifference(room, [...plain, 7, 7, 7, 7])).toBeLessThan(1e-4);
    }),
    { numRuns: 150 },
  );
});
