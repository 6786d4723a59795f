import { expect, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { namedFiles, resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene, parseSceneFile } from '../../core/scene/schema.ts';
import { deepestInside } from '../support/obstacles.ts';

const BASE = { mesh: { kind: 'sheet', resolution: 3 }, material: { fabric: 'cotton' } };
const STILL = { name: 'a', frames: 5, motion: { kind: 'still' } };
const FILE_MESH = { kind: 'file', path: 'a.obj', scale: 2, up: 'y' };
// Vertex 0 is unused, and 4 and 5 repeat 2 and 3 across a seam.
const OBJ = 'v 9 9 9\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 1 0 1\nv 0 1 1\nv 1 1 1\nf 2 3 4\nf 5 7 6';
const files = () => Buffer.from(OBJ);

function held(...lists: number[][]) {
  const grasps = lists.map((vertices, at) => ({ name: `g${at}`, vertices }));
  return resolveCloth(parseScene({ ...BASE, mesh: FILE_MESH, grasps }), files);
}

test('fills defaults, and takes its own output', () => {
  const scene = parseScene(BASE);
  expect(scene).toMatchObject({ frameRate: 60, tolerance: 0.01, grasps: [], sequences: [] });
  expect(parseSceneFile(Buffer.from(`\ufeff${JSON.stringify(scene)}`), 's.json')).toEqual(scene);
});

test('a fabric gives the parameters that are left out', () => {
  const scene = parseScene({ ...BASE, material: { fabric: 'wool', bend: 0 } });
  expect(resolveCloth(scene, files).material).toEqual({ ...FABRICS.wool, bend: 0 });
});

test.each([
  [{ mesh: { kind: 'sheet', resolutoin: 3 } }, 'mesh.resolutoin: unknown key'],
  [{ mesh: { kind: 'sheet', resolution: 1e5 } }, 'mesh.resolution: must be at most 316'],
  [{ material: { fabric: 'wool', stretch: -5 } }, 'material.stretch: must be more than 0, not -5'],
  [{ material: { fabric: 'velvet' } }, 'material.fabric: must be "woven-cotton" or'],
  [{ material: { model: 'fem' } }, 'material.density: is missing'],
  [{ material: { fabric: 'wool', model: 'mass-spring' } }, 'material.stretch: is missing'],
  [{ grasps: [{ name: 'a', vertices: [0.5] }] }, 'grasps[0].vertices[0]: must be a whole number'],
  [{ sequences: [STILL, STILL] }, 'sequences[1].name: "a" is used twice'],
  [{ sequences: [{ ...STILL, frames: 1e9 }] }, 'sequences[0].frames: must be at most 100000'],
  [{ obstacles: [{ kind: 'cone' }] }, 'obstacles[0].kind: "cone" is not supported'],
  [
    { obstacles: [{ kind: 'floor', height: 0, friction: -1 }] },
    'obstacles[0].friction: must be at least 0',
  ],
  [{ thickness: 0 }, 'thickness: must be at least 0.0005'],
])('refuses %j', (change, message) => {
  expect(() => parseScene({ ...BASE, ...change }, 's.json')).toThrow(`s.json: ${message}`);
});

test('names the line of a syntax error', () => {
  const bytes = Buffer.from('{\n"a": 1\n"b": 2}');
  expect(() => parseSceneFile(bytes, 's.json')).toThrow('line 3: not valid JSON (comma expected)');
});

test('lists each named file once', () => {
  const motion = { kind: 'file', path: 'm.csv' };
  const sequences = ['a', 'b'].map((name) => ({ name, frames: 2, motion }));
  const scene = parseScene({ ...BASE, mesh: FILE_MESH, sequences });
  expect(namedFiles(scene)).toEqual(['a.obj', 'm.csv']);
});

test("a grasp holds the file's vertex, scaled and stood up, whatever was repaired", () => {
  const { mesh, grasps } = held([6], [2, 4]);
  const points = grasps.map(({ vertices }) => vertices.map((at) => positionOf(mesh.positions, at)));
  expect(points).toEqual([[[2, -2, 2]], [[2, -2, 0]]]);
});

test('refuses a vertex that cannot be held', () => {
  expect(() => held([1], [7])).toThrow('grasps[1].vertices[0]: vertex 7 is out of range');
  expect(() => held([0])).toThrow('no face uses it');
  expect(() => held([1], [1])).toThrow('vertex 1 is already in the grasp "g0"');
  expect(() => held([2], [4])).toThrow('vertex 4 is welded to vertex 2');
});

test.each(EXAMPLES)('the example $name needs no file and starts clear of obstacles', (example) => {
  const { scene } = example;
  const cloth = resolveCloth(scene, files);
  expect(namedFiles(scene)).toEqual([]);
  expect(new Set(scene.sequences.map(({ role }) => role)).size).toBe(2);
  expect(sampleMotion(scene.sequences[0], cloth, files).poses.every(Number.isFinite)).toBe(true);
  for (const obstacle of cloth.obstacles)
    expect(deepestInside(obstacle, cloth.mesh.positions)).toBeLessThan(0);
});
