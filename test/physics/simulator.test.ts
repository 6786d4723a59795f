import { expect, test } from 'vitest';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { posesAt, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import {
  COTTON,
  largestDifference,
  mapPoints,
  sheetCloth,
  SPRINGS,
  strip,
} from '../support/cloths.ts';
import { deepestInside } from '../support/obstacles.ts';
import { simulated, swayingTrack } from '../support/small-run.ts';

const G = 9.81;

function after(frames: number, cloth: Cloth) {
  const simulator = new ClothSimulator(cloth);
  for (let frame = 0; frame < frames; frame++)
    expect(simulator.step(restPoses(cloth)).converged).toBe(true);
  return simulator.positions;
}

test.each([SPRINGS, COTTON])('a free $model cloth falls as implicit Euler says', (material) => {
  const cloth = sheetCloth(5, {
    grasps: [],
    material: { ...material, damping: 0 },
    tolerance: 1e-7,
  });
  const drop = (G * 60 * 61) / 2 / 60 ** 2;
  expect(
    largestDifference(
      after(60, cloth),
      mapPoints(cloth.mesh.positions, (x, y) => [x, y, -drop]),
    ),
  ).toBeLessThan(1e-6);
});

test('with drag it falls at g / damping in the end', () => {
  const cloth = sheetCloth(3, {
    grasps: [],
    material: { ...SPRINGS, damping: 20 },
    tolerance: 1e-7,
  });
  expect((after(90, cloth)[2] - after(91, cloth)[2]) * 60).toBeCloseTo(G / 20, 6);
});

test('a hanging FEM strip lengthens by ρgL² / 2E', () => {
  const mesh = strip(20, (along, across) => [0.05 * across, 0, -along / 20]);
  const material = { ...COTTON, stretch: 1000, poisson: 0, damping: 20 };
  const hung = after(
    120,
    sheetCloth(2, { mesh, material, grasps: [{ name: 'top', vertices: [0, 1] }], tolerance: 1e-5 }),
  );
  const extension = -(hung[3 * 40 + 2] + hung[3 * 41 + 2]) / 2 - 1;
  expect(extension / ((material.density * G) / (2 * material.stretch))).toBeCloseTo(1, 2);
});

test('a hanging spring strip lengthens by the weight below each pair of springs, over 2k', () => {
  // Its diagonals carry no load, since the rungs are free to tilt.
  const [cells, width] = [10, 0.1];
  const mesh = strip(cells, (along, across) => [width * across, 0, -along / cells]);
  const material = { ...SPRINGS, bend: 0, damping: 20 };
  const hung = after(
    400,
    sheetCloth(2, { mesh, material, grasps: [{ name: 'top', vertices: [0, 1] }], tolerance: 1e-5 }),
  );
  const extension = -(hung[3 * 20 + 2] + hung[3 * 21 + 2]) / 2 - 1;
  const weight = material.density * width * G;
  expect(extension / ((weight * cells) / 2 / (2 * material.stretch))).toBeCloseTo(1, 2);
});

test('the tip of a clamped FEM strip sinks by ρgL⁴ / 8D', () => {
  // A narrow strip cannot relieve its bending by twisting, so it is an Euler–Bernoulli beam. The
  // clamp acts in the middle of the held cell.
  const [cells, cell] = [40, 0.005];
  const mesh = strip(cells, (along, across) => [along * cell, across * 0.001, 0]);
  const material = { ...COTTON, stretch: 2000, bend: 0.2, poisson: 0, damping: 100 };
  const bent = after(
    60,
    sheetCloth(2, {
      mesh,
      material,
      grasps: [{ name: 'clamp', vertices: [0, 1, 2, 3] }],
      tolerance: 1e-3,
    }),
  );
  const length = (cells - 0.5) * cell;
  const sag = -(bent[3 * 80 + 2] + bent[3 * 81 + 2]) / 2;
  expect(sag / ((material.density * G * length ** 4) / (8 * material.bend))).toBeCloseTo(1, 2);
});

test.each([SPRINGS, COTTON])(
  'every frame of a $model cloth swinging into a sphere meets the tolerance',
  (material) => {
    const sphere = obstacleAt([0.5, 0.2, -0.6], { kind: 'sphere', radius: 0.25 }, 0.3);
    // So thick that the sphere meets only vertices, which is the contact that L_phys knows.
    const thickness = 0.02;
    const cloth = sheetCloth(13, { material, obstacles: [sphere], thickness });
    const track = swayingTrack(cloth, 1, 90);
    const frames = simulated(cloth, track);
    const size = cloth.mesh.positions.length;
    const shape = (frame: number) => frames.subarray(Math.max(frame, 0) * size).subarray(0, size);
    const energy = new ClothEnergy(cloth);
    for (let frame = 1; frame < 90; frame++) {
      expect(
        energy.relativeResidual(shape(frame - 2), shape(frame - 1), shape(frame)),
      ).toBeLessThanOrEqual(cloth.tolerance);
      expect([...shape(frame).subarray(0, 3)]).toEqual([...posesAt(track, frame).subarray(0, 3)]);
    }
    const overlap = thickness + deepestInside(sphere, frames);
    expect(overlap).toBeGreaterThan(0);
    expect(overlap).toBeLessThan(0.003);
  },
);

test('a grasp of several vertices turns as a rigid body', () => {
  const simulator = new ClothSimulator(
    sheetCloth(3, { grasps: [{ name: 'edge', vertices: [0, 1, 2] }] }),
  );
  simulator.step([0.5, 0, 0.01, 0, 0, Math.sin(0.05), Math.cos(0.05)]);
  const expected = [-0.5, 0, 0.5].flatMap((x) => [
    0.5 + x * Math.cos(0.1),
    x * Math.sin(0.1),
    0.01,
  ]);
  expect(largestDifference(simulator.positions.subarray(0, 9), expected)).toBeLessThan(1e-15);
});

test('a restarted run repeats an unbroken one exactly', () => {
  const cloth = sheetCloth(9, { material: COTTON });
  const track = swayingTrack(cloth, 2, 40);
  const frames = simulated(cloth, track);
  const size = cloth.mesh.positions.length;
  const simulator = new ClothSimulator(cloth);
  simulator.restart(frames.subarray(18 * size, 19 * size), frames.subarray(19 * size, 20 * size));
  for (let frame = 20; frame < 40; frame++) simulator.step(posesAt(track, frame));
  expect(simulator.positions).toEqual(frames.subarray(39 * size));
});

test('a tolerance that rounding cannot meet is reported as not met', () => {
  const cloth = sheetCloth(5, { tolerance: 1e-18 });
  const report = new ClothSimulator(cloth).step(restPoses(cloth));
  expect(report.converged).toBe(false);
  expect(report.residual).toBeLessThan(1e-6);
});

test('a grasp flung out of all reason is an error, not a frame of NaN', () => {
  const cloth = sheetCloth(5, { material: COTTON });
  expect(() => new ClothSimulator(cloth).step(restPoses(cloth).with(0, 1e30))).toThrow(/diverged/);
});
