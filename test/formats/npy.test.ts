import { expect, test } from 'vitest';
import { encodeNpy, npyHeader } from '../../core/formats/npy.ts';

test('writes a padded version 1.0 header, then the values of a view', () => {
  const values = Float32Array.of(9, 1, 2, 3, 4, 5, 6).subarray(1);
  const bytes = Buffer.from(encodeNpy(values, [1, 2, 3]));
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
  expect(start % 64).toBe(0);
  expect(bytes.toString('latin1', 10, start)).toMatch(
    /^\{'descr': '<f4', 'fortran_order': False, 'shape': \(1, 2, 3\), \} *\n$/,
  );
  expect(bytes.length).toBe(start + 24);
  expect([bytes.readFloatLE(start), bytes.readFloatLE(start + 20)]).toEqual([1, 6]);
});

test('a shape of one dimension is still a tuple', () => {
  expect(Buffer.from(npyHeader([5])).toString('latin1')).toContain('(5,)');
});

test('refuses a shape that the values do not fill', () => {
  expect(() => encodeNpy(new Float32Array(5), [2, 3])).toThrow(RangeError);
});
