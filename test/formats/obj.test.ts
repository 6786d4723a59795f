import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { importMesh, readMesh } from '../../core/formats/mesh-readers.ts';
import { MAX_FILE_BYTES } from '../../core/formats/text.ts';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { NO_OUTSIDE_DATA, outsideData } from '../support/outside-data.ts';

const CORNERS = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';
const SQUARE = `${CORNERS}f 1 2 3 4\n`;

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${SQUARE}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${SQUARE}`, 'utf16le')],
  ['UTF-16 BE with no mark', Buffer.from(SQUARE, 'utf16le').swap16()],
  ['CRLF', Buffer.from(SQUARE.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(SQUARE.replaceAll('\n', '\r'))],
  ['a Latin-1 comment', Buffer.from(`# créé\n${SQUARE}`, 'latin1')],
  ['v/vt/vn', Buffer.from(`${CORNERS}vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 3/1 4 # quad`)],
  ['negative indices', Buffer.from(`${CORNERS}f -4 -3 -2 -1`)],
  ['a continued line', Buffer.from(`${CORNERS}f 1 2 \\\n 3 4`)],
  ['stray text', Buffer.from(`File made in C:\\work\\\n${SQUARE}: 5563`)],
  ['vertex colours', Buffer.from(SQUARE.replaceAll('0\n', '0 1 0.5 0\n'))],
])('reads a square saved with %s', (_, bytes) => {
  const { positions, triangles } = readMesh(bytes, 'A.OBJ');
  expect([...positions]).toEqual([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]);
  expect([...triangles]).toEqual([0, 1, 2, 0, 2, 3]);
});

test('a concave polygon keeps its area and its facing, whichever corner it starts from', () => {
  const points = 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 1 -1 0\n';
  for (let start = 0; start < 6; start++) {
    const ring = [0, 1, 2, 3, 4, 5].map((at) => 1 + ((start + at) % 6));
    for (const faces of [`${ring.join(' ')}\nf 2 1 7`, `${ring.toReversed().join(' ')}\nf 1 2 7`]) {
      const report = inspectMesh(importMesh(Buffer.from(`${points}f ${faces}`), 'a.obj'));
      expect(report.area).toBeCloseTo(4, 12);
      expect(report.boundaryLoops).toBe(1);
      expect(report.repairs).toEqual([]);
    }
  }
});

test.each([
  ['', 'the file is empty'],
  [CORNERS, 'the file has no faces'],
  ['v 0 nan 0', 'line 1: "nan" is not a finite number'],
  ['v 0 0,5 0', 'line 1: "0,5" is not a finite number. Use a decimal point'],
  ['\nv 0 0', 'line 2: a vertex needs three coordinates'],
  [`${CORNERS}f 1 2 5`, 'line 5: a face names vertex 5, but the file has only 4'],
  [`${CORNERS}f 0 1 2`, 'line 5: a face names vertex 0'],
  [`${CORNERS}f 1 2 -5`, 'line 5: the index -5'],
  [`${CORNERS}f 1 2`, 'line 5: a face needs 3'],
  [`${CORNERS}f 1 2 2.5`, 'line 5: "2.5" is not a vertex index'],
  [`${CORNERS}f 1 1 2`, 'every face has zero area'],
  ['glTF\0\0\0\x02', 'this is not text'],
])('refuses %j', (text, message) => {
  expect(() => importMesh(Buffer.from(text), 'a.obj')).toThrow(`a.obj: ${message}`);
});

test('refuses another format, and a file over the limit', () => {
  expect(() => readMesh(Buffer.from(SQUARE), 'a.fbx')).toThrow('not supported. Use .obj');
  expect(() => readMesh(new Uint8Array(MAX_FILE_BYTES + 1), 'a.obj')).toThrow('larger than 64 MiB');
});

test('public meshes agree with independently computed figures', ({ skip }) => {
  const manifestFile = outsideData('meshes/manifest.json');
  skip(!manifestFile, NO_OUTSIDE_DATA);
  const manifest = JSON.parse(readFileSync(manifestFile, 'utf8'));
  for (const entry of manifest) {
    const { file, welded } = entry;
    if (!file.endsWith('.obj')) continue;
    const report = inspectMesh(importMesh(readFileSync(outsideData(`meshes/${file}`)), file));
    expect(report.triangles, file).toBe(entry.triangles - entry.zero_area_triangles);
    expect(report.components, file).toBe(welded.components);
    expect(report.area / entry.surface_area, file).toBeCloseTo(1, 10);
    if (welded.duplicate_triangles > 0) {
      // Merging every equal position fuses this mesh's layers, which the import must not do.
      expect(report.vertices, file).toBeGreaterThan(entry.welded_vertices);
    } else {
      expect(report.vertices, file).toBe(entry.welded_vertices);
    }
    if (welded.boundary_vertices_not_degree_2 === 0) {
      expect(report.boundaryLoops, file).toBe(welded.boundary_loops);
    }
  }
});
