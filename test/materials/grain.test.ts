import { expect, test } from 'vitest';
import { importMesh } from '../../core/formats/mesh-readers.ts';
import {
  cross,
  dot,
  length,
  positionOf,
  subtract,
  type Vector3,
} from '../../core/linalg/vector3.ts';
import { warpDirections } from '../../core/materials/grain.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { type ImportedMesh, withoutUnusedVertices } from '../../core/mesh/imported-mesh.ts';
import { cutSheet } from '../../core/mesh/sheet.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { loadMesh } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { napkinObj } from '../e2e/napkin.ts';

const SQUARE = 'v 0 0 0;v 1 0 0;v 1 1 0;v 0 1 0';
const QUAD = 'f 1/1 2/2 3/3 4/4';
const TURNED = 'vt 0 0;vt 0 1;vt -1 1;vt -1 0';
const [X, Y, Z]: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const HALF = Math.SQRT1_2;

const obj = (...parts: string[]) =>
  importMesh(Buffer.from(parts.join(';').replaceAll(';', '\n')), 'a.obj');
const near = (...directions: number[][]) =>
  directions.flat().map((part) => expect.closeTo(part, 5));
const warp = (mesh: ImportedMesh, grain?: 'uv' | Vector3) => [...warpDirections(mesh, grain)];

test.each([
  ['plain', 'vt 0 0;vt 1 0;vt 1 1;vt 0 1', Y],
  ['turned', TURNED, X],
  ['mirrored in U', 'vt 1 0;vt 0 0;vt 0 1;vt 1 1', Y],
  ['mirrored in V', 'vt 0 1;vt 1 1;vt 1 0;vt 0 0', [0, -1, 0]],
  ['tiny and squeezed', 'vt 0 0;vt 0 1e-3;vt -1e-5 1e-3;vt -1e-5 0', X],
])('the warp runs where V rises, in UVs that are %s', (_, uvs, expected) => {
  for (const grain of [undefined, 'uv'] as const)
    expect(warp(obj(SQUARE, uvs, QUAD), grain)).toEqual(near(expected, expected));
});

test.each([
  ['share their vertices', 'f 1/1 2/2 3/3;f 1/5 3/6 4/7'],
  ['were split there', 'v 0 0 0;v 1 1 0;f 1/1 2/2 3/3;f 5/5 6/6 4/7'],
])('panels that %s keep their own grain across a seam', (_, faces) => {
  const imported = obj(SQUARE, TURNED, 'vt 5 5;vt 6 6;vt 5 6', faces);
  expect(imported.mesh.positions).toHaveLength(12);
  expect(warp(imported)).toEqual(near(X, Y));
});

test("a lining's UVs do not replace the front's", () => {
  const imported = obj(SQUARE, TURNED, 'f 1/1 2/2 3/3;f 3/2 2/1 1/4');
  expect(warp(imported)).toEqual(near(X));
});

test('triangles that repair made keep the grain of the UVs', () => {
  // The fifth vertex lies on the diagonal, so the last face has no area.
  const faces = 'f 1/1 2/2 5/5;f 5/5 2/2 3/3;f 1/1 3/3 4/4;f 1/1 5/5 3/3';
  const imported = obj(SQUARE, 'v 0.5 0.5 0', TURNED, 'vt -0.5 0.5', faces);
  expect(warp(imported)).toEqual(near(X, X, X, X));
});

test("UVs follow the file's units and axes, and a direction overrules them", () => {
  const spec = { kind: 'file', path: 'a.obj', scale: 0.01, up: 'y' } as const;
  const imported = loadMesh(spec, () => Buffer.from(napkinObj(2, true)));
  expect(warp(imported)).toEqual(near([HALF, HALF, 0], [HALF, HALF, 0]));
  expect(warp(imported, [3, 0, 4])).toEqual(near(X, X));
});

test('without UVs the warp runs along Y in a flat sheet, and up a hanging one', () => {
  expect(warp(cutSheet({ resolution: 2, size: 1 }))).toEqual(near(Y, Y));
  expect(warp(obj(SQUARE, 'vt 0 0;f 1/1 2/1 3/1 4/1'))).toEqual(near(Y, Y));
  expect(warp(obj('v 0 0 0;v 1 0 0;v 1 0 1;v 0 0 1;f 1 2 3 4'))).toEqual(near(Z, Z));
});

test.each([undefined, X, Y, Z])(
  'on a ball, with the grain %j, each is a unit vector in its triangle',
  (grain) => {
    const ball = withoutUnusedVertices(createBall({ resolution: 12, radius: 1 }));
    const [{ positions, triangles }, all] = [ball.mesh, warp(ball, grain)];
    expect(all).toHaveLength(triangles.length);
    for (let at = 0; at < triangles.length / 3; at++) {
      const [a, b, c] = positionOf(triangles, at).map((vertex) => positionOf(positions, vertex));
      const [direction, normal] = [positionOf(all, at), cross(subtract(b, a), subtract(c, a))];
      expect([length(direction), dot(direction, normal) / length(normal)]).toEqual(near([1, 0]));
    }
  },
);

test('refuses UVs that are not there, and a direction through the cloth', () => {
  const sheet = cutSheet({ resolution: 2, size: 1 });
  for (const mesh of [sheet, obj(SQUARE, 'f 1 2 3 4'), obj(SQUARE, 'vt 0 0;f 1/1 2/1 3/1')])
    expect(() => warp(mesh, 'uv')).toThrow('the mesh has no UVs');
  const repairs = [{ kind: 'simplified', count: 1, message: '', places: [] }] as const;
  expect(() => warp({ ...sheet, repairs }, 'uv')).toThrow('a simplified mesh keeps no UVs');
  expect(() => warp(sheet, [0, 0, -2])).toThrow('straight through the cloth');
});

test('a scene warns where its threads follow scraps of UVs that it did not ask for', () => {
  const whole = napkinObj(9, true);
  const scraps = whole.replace(/^f .*/gm, (face) => {
    let corner = 0;
    return face.replace(/\/\d+/g, () => `/${[1, 2, 11, 10][corner++]}`);
  });
  const kinds = (file: string, material: object) =>
    new ResolvedScene(
      parseScene({
        mesh: { kind: 'file', path: 'a.obj', scale: 0.01 },
        material,
        grasps: [],
        sequences: [],
      }),
      () => Buffer.from(file),
    )
      .warnings()
      .map(({ kind }) => kind);
  expect(kinds(scraps, { fabric: 'woven-cotton' })).toContain('scrap-uvs');
  expect(kinds(whole, { fabric: 'woven-cotton' })).not.toContain('scrap-uvs');
  for (const grain of ['uv', [1, 0, 0]])
    expect(kinds(scraps, { fabric: 'woven-cotton', grain })).not.toContain('scrap-uvs');
});
