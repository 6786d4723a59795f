import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importMesh, readMesh } from '../../core/formats/mesh-readers.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { triangleAreas } from '../../core/mesh/measure.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';
import { expectToSurviveDamage, packed } from './damage.ts';

type Writer = (points: number[][], faces: number[][]) => Buffer;

const lines = (...parts: (string | string[])[]) => Buffer.from(`${parts.flat().join('\n')}\n`);
const rows = (points: number[][], faces: number[][]) =>
  [...points, ...faces.map((face) => [face.length, ...face])].map((row) => row.join(' '));
const plyHeader = (format: string, vertices: number, faces: number) =>
  lines(
    `ply\nformat ${format} 1.0\nelement vertex ${vertices}`,
    [...'xyz'].map((axis) => `property float ${axis}`),
    `element face ${faces}\nproperty list int int vertex_indices\nend_header`,
  );
const binaryPly =
  (order: string): Writer =>
  (points, faces) =>
    Buffer.concat([
      plyHeader(`binary_${order}_endian`, points.length, faces.length),
      packed('Float32', points.flat(), order === 'little'),
      packed(
        'Int32',
        faces.flatMap((face) => [face.length, ...face]),
        order === 'little',
      ),
    ]);

const WRITERS: Record<string, Writer> = {
  'a.obj': (points, faces) =>
    lines(
      points.map((point) => `v ${point.join(' ')}`),
      faces.map((face) => `f ${face.map((at) => at + 1).join(' ')}`),
    ),
  'a.OFF': (points, faces) => lines(`OFF\n${points.length} ${faces.length} 0`, rows(points, faces)),
  'text.ply': (points, faces) =>
    Buffer.concat([plyHeader('ascii', points.length, faces.length), lines(rows(points, faces))]),
  'little.Ply': binaryPly('little'),
  'big.ply': binaryPly('big'),
  'text.stl': (points, faces) =>
    lines(
      'solid a',
      faces.flatMap((face) => [
        'facet normal 0 0 0\nouter loop',
        ...face.map((at) => `vertex ${points[at].join(' ')}`),
        'endloop\nendfacet',
      ]),
      'endsolid a',
    ),
  'binary.STL': (points, faces) =>
    Buffer.concat([
      Buffer.from('solid, though binary'.padEnd(80)),
      packed('Int32', [faces.length]),
      ...faces.flatMap((face) => [
        packed('Float32', [0, 0, 0, ...face.flatMap((at) => points[at])]),
        Buffer.alloc(2),
      ]),
    ]),
};

const sheet = createSheet({ resolution: 3, size: 2 });
const POINTS = Array.from({ length: 9 }, (_, at) => positionOf(sheet.positions, at));
const FACES = Array.from({ length: 8 }, (_, at) => [...sheet.triangles.slice(3 * at, 3 * at + 3)]);

describe.each(Object.entries(WRITERS))('%s', (name, write) => {
  test('gives back the triangles that were written', () => {
    const part = fc.float({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value + 0);
    const points = fc.array(fc.tuple(part, part, part), { minLength: 9, maxLength: 9 });
    fc.assert(
      fc.property(points, fc.shuffledSubarray(FACES, { minLength: 1 }), (written, faces) => {
        const { positions, triangles } = readMesh(write(written, faces), name);
        expect([...triangles].map((at) => positionOf(positions, at))).toEqual(
          faces.flat().map((at) => written[at]),
        );
      }),
    );
  });

  test('when damaged, gives a sound mesh or a message', () => {
    expectToSurviveDamage(write(POINTS, FACES), (bytes) => {
      expect(triangleAreas(importMesh(bytes, name).mesh).every((area) => area > 0)).toBe(true);
    });
  });
});

test.each(['a.OFF', 'text.ply', 'text.stl'])('%s may be UTF-16 with CRLF', (name) => {
  const text = `\ufeff${WRITERS[name](POINTS, FACES)}`.replaceAll('\n', '\r\n');
  expect(inspectMesh(importMesh(Buffer.from(text, 'utf16le'), name))).toMatchObject({
    vertices: 9,
    area: 4,
  });
});

test.each([
  ['a.ply', plyHeader('binary_little_endian', 4e9, 1), 'more than 1200000 vertices'],
  ['a.ply', plyHeader('binary_little_endian', 1e6, 1), 'ends before all that its header counts'],
  ['a.off', lines('OFF\n3 900000000 0'), 'more than 400000 triangles'],
  [
    'a.off',
    lines(
      'OFF 3 1 0',
      rows(POINTS.slice(1, 4), [
        [0, 1, 2],
        [2, 1, 0],
      ]),
    ),
    'more faces follow',
  ],
  ['a.stl', Buffer.alloc(134, 0xfe), 'but the file holds 1'],
])('%s with a false count is refused', (name, bytes, cause) => {
  expect(() => readMesh(bytes, name)).toThrow(cause);
});

test("keeps a file's own polygons and UVs", () => {
  const obj =
    'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt .5 0\nvt .5 1\nvt 0 1\nf 1/1 2/2 3/-2 4/-1';
  expect(importMesh(Buffer.from(obj), 'a.obj').source).toEqual({
    vertexCount: 4,
    faces: Uint32Array.of(0, 1, 2, 0, 2, 3),
    uvs: Float32Array.of(0, 0, 0.5, 0, 0.5, 1, 0, 0, 0.5, 1, 0, 1),
    polygons: {
      sizes: Uint32Array.of(4),
      corners: Uint32Array.of(0, 1, 2, 3),
      uvs: Float32Array.of(0, 0, 0.5, 0, 0.5, 1, 0, 1),
    },
  });
});

test('a sliver is mended, and a non-manifold edge kept, each with its place', () => {
  const report = (points: number[][], faces: number[][]) =>
    inspectMesh(importMesh(WRITERS['a.obj'](points, faces), 'a.obj'));
  const points = [
    [0, 0, 0],
    [2, 0, 0],
    [1, 3e-5, 0],
    [1, 1, 0],
    [1, -1, 0],
  ];
  const mended = report(points, [
    [0, 2, 3],
    [2, 1, 3],
    [0, 1, 2],
    [1, 0, 4],
  ]);
  expect(mended).toMatchObject({ boundaryLoops: 1, area: expect.closeTo(2, 9) });
  expect(mended.repairs).toMatchObject([
    { kind: 'slivers', places: [[1, expect.closeTo(1e-5, 9), 0]] },
  ]);
  const fin = report(points.with(2, [1, 0, 1]), [
    [0, 1, 2],
    [0, 1, 3],
    [1, 0, 4],
  ]);
  expect(fin.repairs).toMatchObject([{ kind: 'non-manifold-edges', places: [[1, 0, 0]] }]);
});

test("public meshes of every format have their manifest's area", ({ skip }) => {
  const manifestFile = outsideData('meshes/manifest.json');
  skip(!manifestFile, NO_OUTSIDE_DATA);
  const entries: { file: string; surface_area: number }[] = JSON.parse(
    readFileSync(manifestFile, 'utf8'),
  );
  for (const { file, surface_area: area } of entries.filter(({ file }) => !file.endsWith('.obj'))) {
    const report = inspectMesh(importMesh(readFileSync(outsideData(`meshes/${file}`)), file));
    expect(report.area / area, file).toBeCloseTo(1, 6);
  }
});
