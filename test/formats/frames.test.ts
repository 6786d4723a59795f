import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readFrames } from '../../core/formats/frame-readers.ts';
import { encodeNpy, npyHeader } from '../../core/formats/npy.ts';
import { expectToSurviveDamage, packed } from './damage.ts';

/** [frame][vertex][axis] */
type Frames = number[][][];

const shapeOf = (frames: Frames) => [frames.length, frames[0].length, 3];
const npy = (frames: Frames) => encodeNpy(Float32Array.from(frames.flat(2)), shapeOf(frames));
const obj = (frame: number[][]) =>
  Buffer.from(frame.map((point) => `v ${point.join(' ')}`).join('\n'));
const zip = (entries: Record<string, Uint8Array>) => zipSync(entries, { mtime: '2020-01-01' });

const WRITERS: Record<string, (frames: Frames) => Uint8Array> = {
  'a.npy': npy,
  'fortran.npy': (frames) => {
    const header = Buffer.from(npyHeader(shapeOf(frames), '>f8')).toString('latin1');
    const values = [0, 1, 2].flatMap((axis) =>
      frames[0].flatMap((_, vertex) => frames.map((frame) => frame[vertex][axis])),
    );
    return Buffer.concat([
      Buffer.from(header.replace('False', 'True '), 'latin1'),
      packed('Float64', values, false),
    ]);
  },
  'a.npz': (frames) =>
    zip({ 'x.npy': npy(frames), 'mass.npy': encodeNpy(Float32Array.of(1), [1]) }),
  'a.pc2': (frames) =>
    Buffer.concat([
      Buffer.from('POINTCACHE2\0'),
      packed('Int32', [1, frames[0].length]),
      packed('Float32', [0, 1]),
      packed('Int32', [frames.length]),
      packed('Float32', frames.flat(2)),
    ]),
  'a.MDD': (frames) =>
    Buffer.concat([
      packed('Int32', shapeOf(frames).slice(0, 2), false),
      packed('Float32', [...frames.map((_, at) => at / 32), ...frames.flat(2)], false),
    ]),
  'a.zip': (frames) =>
    zip(Object.fromEntries(frames.map((frame, at) => [`take2/f${at}.obj`, obj(frame)]).reverse())),
};

function read(bytes: Uint8Array, name: string, array?: string): Frames {
  const { frameCount, vertexCount, coordinate } = readFrames(bytes, name, array);
  return Array.from({ length: frameCount }, (_, frame) =>
    Array.from({ length: vertexCount }, (_, vertex) =>
      [0, 1, 2].map((axis) => coordinate(frame, vertex, axis)),
    ),
  );
}

const SMALL = [[[1, 2, 3]], [[4, 5, 6]]];

describe.each(Object.entries(WRITERS))('%s', (name, write) => {
  test('gives back the frames that were written', () => {
    const part = fc.float({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value + 0);
    const frame = fc.array(fc.tuple(part, part, part), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(fc.array(frame, { minLength: 1, maxLength: 12, size: 'max' }), (frames) => {
        expect(read(write(frames), name)).toEqual(frames);
      }),
      { numRuns: 30 },
    );
  });

  test('when damaged, gives no more than it holds, or a message', () => {
    expectToSurviveDamage(write(SMALL), (bytes) =>
      expect(read(bytes, name).flat(2).length).toBeLessThanOrEqual(6),
    );
  });
});

test('MDD states its frame rate', () => {
  expect(readFrames(WRITERS['a.MDD'](SMALL), 'a.mdd').frameRate).toBe(32);
});

test('one of several arrays must be named', () => {
  const bytes = zip({ 'x.npy': npy(SMALL), 'v.npy': npy([SMALL[1]]) });
  expect(() => read(bytes, 'a.npz')).toThrow('set "array"');
  expect(read(bytes, 'a.npz', 'v')).toEqual([SMALL[1]]);
});

test.each([
  ['a.npy', npyHeader([90_000, 90_000, 3]), 'but the file has 128'],
  ['a.npy', npyHeader([4, 6]), 'not (frames, vertices, 3)'],
  ['a.mdd', packed('Int32', [2e9, 2e9], false), 'there may be 1 to 100000'],
  [
    'a.zip',
    zip({ '0.obj': obj(SMALL[0]), '1.obj': obj(SMALL[0]), '3.obj': obj(SMALL[0]) }),
    'a frame missing',
  ],
])('refuses a bad %s', (name, bytes, cause) => {
  expect(() => readFrames(bytes, name)).toThrow(cause);
});

test('an archive that claims to be huge is not unpacked', () => {
  const noise = Uint8Array.from(fc.sample(fc.noBias(fc.nat(255)), { numRuns: 300_000, seed: 1 }));
  const bytes = Buffer.from(zip({ 'x.npy': noise }));
  bytes.writeUInt32LE(2.8e8, bytes.lastIndexOf('PK\x01\x02') + 24);
  expect(() => readFrames(bytes, 'a.npz')).toThrow('larger than 256 MiB');
});
