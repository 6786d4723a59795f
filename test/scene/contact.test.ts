import { expect, test } from 'vitest';
import { createBall } from '../../core/mesh/ball.ts';
import { hashCloth } from '../../core/project/hashes.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { motionContext, sampleMotion } from '../../core/scene/motions/sample.ts';
import { scriptRequest } from '../../core/scene/motions/script.ts';
import { isOpen, obstaclePose } from '../../core/scene/obstacles/obstacle.ts';
import { namedFiles, resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { runInSandbox } from '../../core/scene/script/sandbox.ts';
import { largestDifference } from '../support/cloths.ts';

function objOf(triangles: number[]) {
  const { positions } = createBall({ resolution: 1, radius: 1 });
  const rows = (prefix: string, values: number[]) =>
    values.flatMap((_, at) => (at % 3 ? [] : `${prefix} ${values.slice(at, at + 3).join(' ')}`));
  return Buffer.from(
    [
      ...rows('v', [...positions]),
      ...rows(
        'f',
        triangles.map((vertex) => vertex + 1),
      ),
    ].join('\n'),
  );
}

const faces = [...createBall({ resolution: 1, radius: 1 }).triangles];
const FILES: Record<string, Uint8Array> = {
  'cube.obj': objOf(faces),
  'inside-out.obj': objOf(faces.toReversed()),
  'open.obj': objOf(faces.slice(3)),
};

function resolved(changes: object) {
  const grasps = [0, 4].map((vertex, at) => ({ name: 'ab'[at], vertices: [vertex] }));
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5 },
    material: { fabric: 'cotton' },
    grasps,
    ...changes,
  });
  return { scene, cloth: resolveCloth(scene, (name) => FILES[name]) };
}

function sampled(sequence: object) {
  const { scene, cloth } = resolved({ sequences: [{ name: 's', frames: 240, ...sequence }] });
  return sampleMotion(scene.sequences[0], cloth);
}

test("an obstacle's keys move and turn it, and it then stands still", () => {
  const keys = [{ time: 1, offset: [0, 0, 1], rotation: [0, 0, 90], easing: 'linear' }];
  const [box] = resolved({
    obstacles: [{ kind: 'box', center: [1, 2, 3], size: [1, 1, 1], rotation: [0, 0, 90], keys }],
  }).cloth.obstacles;
  expect(largestDifference(obstaclePose(box, 30).slice(0, 3), [1, 2, 3.5])).toBeLessThan(1e-12);
  expect(largestDifference(obstaclePose(box, 500), [1, 2, 4, 0, 0, 1, 0])).toBeLessThan(1e-12);
});

test('a mesh obstacle is stored with the project, hashed by its shape, and turned right side out', () => {
  const of = (path: string, scale = 1) => resolved({ obstacles: [{ kind: 'mesh', path, scale }] });
  expect(namedFiles(of('cube.obj').scene)).toEqual(['cube.obj']);
  expect(hashCloth(of('inside-out.obj').cloth)).toBe(hashCloth(of('cube.obj').cloth));
  expect(hashCloth(of('cube.obj', 2).cloth)).not.toBe(hashCloth(of('cube.obj').cloth));
  expect(isOpen(of('open.obj').cloth.obstacles[0].shape)).toBe(true);
});

test('grips open and close one grasp, whatever the motion', () => {
  const grips = [
    { grasp: 'b', time: 1, closed: true },
    { grasp: 'b', time: 0.5, closed: false },
  ];
  const track = sampled({ motion: { kind: 'random' }, grips });
  expect([29, 30, 59, 60].map((frame) => Array.from(closedAt(track, frame) ?? []))).toEqual([
    [1, 1],
    [1, 0],
    [1, 0],
    [1, 1],
  ]);
  expect(sampled({ motion: { kind: 'random' } }).closed).toBeUndefined();
  expect(() =>
    sampled({ motion: { kind: 'still' }, grips: [{ grasp: 'c', time: 0, closed: false }] }),
  ).toThrow('sequence "s".grips[0].grasp: there is no grasp "c"');
});

test('a script can let go', async () => {
  const source =
    'function pose(time, grasp) { return { closed: grasp.name === "a" || time < 1 }; }';
  const { scene, cloth } = resolved({
    sequences: [{ name: 's', frames: 70, motion: { kind: 'script', source } }],
  });
  const result = await runInSandbox(
    scriptRequest(source, motionContext(scene.sequences[0], cloth)),
  );
  const track = sampleMotion(scene.sequences[0], cloth, undefined, () => result);
  expect([59, 60].map((frame) => Array.from(closedAt(track, frame) ?? []))).toEqual([
    [1, 1],
    [1, 0],
  ]);
});

test.each([
  ['pick-and-place', [0, 1, 0.03]],
  ['drag', [0, -0.5, 0.01]],
  ['fold', [0, 0.92, 0.03]],
  ['fling', [0, 0.2, 0.05]],
])('a %s starts from rest, moves smoothly to %j and lets go', (kind, end) => {
  const track = sampled({ motion: { kind } });
  expect(largestDifference(posesAt(track, 239).subarray(0, 3), end)).toBeLessThan(1e-9);
  expect(largestDifference(posesAt(track, 1), posesAt(track, 0))).toBeLessThan(0.002);
  expect(largestDifference(track.poses.subarray(14), track.poses.subarray(0, -14))).toBeLessThan(
    0.07,
  );
  expect([100, 239].map((frame) => closedAt(track, frame)?.[0])).toEqual([1, 0]);
  expect(sampled({ motion: { kind, release: false } }).closed).toBeUndefined();
  expect(sampled({ motion: { kind, variation: 0.2, seed: 2 } }).poses).not.toEqual(
    sampled({ motion: { kind, variation: 0.2 } }).poses,
  );
});
