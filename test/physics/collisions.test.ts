import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { positionOf } from '../../core/linalg/vector3.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { largestDifference } from '../support/cloths.ts';
import { countIntersections } from '../support/intersections.ts';
import { heldWhere, released } from '../validation/trials.ts';

function playCase(name: string, changes: object = {}, frames = Infinity) {
  const read = (file: string) =>
    readFileSync(path.join(import.meta.dirname, '../cases/contact', name, file));
  const scene = parseScene({ ...JSON.parse(read('scene.json').toString()), ...changes });
  const cloth = resolveCloth(scene, read);
  const track = sampleMotion(scene.sequences[0], cloth);
  const simulator = new ClothSimulator(cloth);
  const shapes = [simulator.positions.slice()];
  for (let frame = 1; frame < Math.min(track.frameCount, frames); frame++) {
    expect(simulator.step(posesAt(track, frame), closedAt(track, frame)).converged).toBe(true);
    shapes.push(simulator.positions.slice());
  }
  const last = shapes[shapes.length - 1];
  const heights = last.filter((_, at) => at % 3 === 2);
  return { cloth, shapes, last, top: Math.max(...heights), bottom: Math.min(...heights) };
}

const ACCURATE = { integrator: 'accurate', material: { fabric: 'woven-cotton' } };

test.each([{}, ACCURATE])(
  'a towel hangs on a rail that lies between its vertices %j',
  (changes) => {
    const { top, bottom } = playCase('falls-through-rail', changes);
    expect(Math.abs(top + 0.018)).toBeLessThan(0.008);
    expect(bottom).toBeLessThan(-0.2);
  },
);

test.each([{}, ACCURATE])('a cloth rests in an open bowl %j', (changes) => {
  const { bottom } = playCase('open-obstacle', changes);
  expect(bottom).toBeGreaterThan(-0.22);
  expect(bottom).toBeLessThan(-0.18);
});

describe.each([{}, ACCURATE])('one layer on another, on a slope of 10° %j', (changes) => {
  const slope = Math.PI / 18;
  const material = { fabric: 'cotton', damping: 0 };
  /** How far the middle of the upper layer has gone down the slope, in each frame. */
  const travel = (selfFriction: number) => {
    const { shapes } = playCase('layers-slide', {
      ...changes,
      material,
      selfFriction,
      tolerance: 1e-3,
    });
    return shapes.map((shape) => (shape[3 * 145] - shapes[0][3 * 145]) / Math.cos(slope));
  };

  test.each([0, 0.05, 0.12, 0.16])('slides as Coulomb says with a friction of %f', (friction) => {
    const distances = travel(friction);
    const acceleration = (distances[30] - 2 * distances[20] + distances[10]) * 6 ** 2;
    const effective = (Math.sin(slope) - acceleration / 9.81) / Math.cos(slope);
    expect(Math.abs(effective - friction)).toBeLessThan(0.015);
  });

  test('is held by a friction of 0.2', () => {
    const distances = travel(0.2);
    expect(distances[40] - distances[20]).toBeLessThan(0.0005);
  });

  test('moves less than 1 mm with a friction of 0.3', () => {
    const { shapes, last } = playCase('layers-slide', changes);
    const [before, after] = [shapes[0], last].map((shape) => shape.filter((_, at) => at % 3 === 0));
    expect(largestDifference(before, after)).toBeLessThan(0.001);
  });
});

test.each([{}, ACCURATE])('a folded towel is at rest within 1.5 s of its release %j', (changes) => {
  const { cloth, shapes, last } = playCase('fold-twitches', changes, 240);
  expect(
    Math.max(...shapes.slice(180).map((shape) => largestDifference(shape, last))),
  ).toBeLessThan(0.001);
  expect(countIntersections(last, cloth.mesh.triangles)).toBe(0);
});

test('a skirt slumps on the floor, without passing through itself', () => {
  const { cloth, last, top } = playCase('garment-stands-up');
  expect(top).toBeLessThan(0.15);
  expect(countIntersections(last, cloth.mesh.triangles)).toBe(0);
});

test('a rod that rises at 3 m/s carries a cloth of eight triangles with it', () => {
  const poses = Array.from({ length: 20 }, (_, frame) => [
    0.2,
    0.21,
    0.05 * frame - 0.1,
    0,
    Math.SQRT1_2,
    0,
    Math.SQRT1_2,
  ]).flat();
  const rod = {
    shape: { kind: 'capsule' as const, radius: 0.0015, length: 1 },
    friction: 1,
    poses,
  };
  const mesh = createSheet({ resolution: 3, size: 0.4 });
  const last = released(
    heldWhere(mesh, FABRICS.denim, () => false, { obstacles: [rod] }),
    0.25,
  )[14];
  expect(positionOf(last, 4)[2]).toBeGreaterThan(0.6);
});

test('a sphere that is smaller than a triangle holds it up', () => {
  const mesh = createSheet({ resolution: 2, size: 0.4 });
  const obstacles = [obstacleAt([0.25, 0.15, -0.3], { kind: 'sphere', radius: 0.005 }, 1)];
  const shapes = released(
    heldWhere(mesh, FABRICS.cotton, () => false, { obstacles }),
    0.3,
  );
  const free = released(
    heldWhere(mesh, FABRICS.cotton, () => false),
    0.3,
  );
  expect(positionOf(shapes[17], 1)[2]).toBeGreaterThan(positionOf(free[17], 1)[2] + 0.05);
});
