import { expect, test } from 'vitest';
import { readPly } from '../../core/formats/ply.ts';

const TRIANGLE =
  'ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n' +
  'element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n';

test.each([
  ['property list', 'property\u00a0list', /line 8: .* has a stray character/],
  ['vertex_indices', 'corners', /a face needs the property vertex_indices/],
])('names the fault in a header where %j is %j', (right, wrong, message) => {
  expect(() => readPly(Buffer.from(TRIANGLE.replace(right, wrong)), 'a.ply')).toThrow(message);
});
