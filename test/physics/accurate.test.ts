import { describe, expect, test } from 'vitest';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { Scorecard } from '../../core/metrics/scorecard.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { posesAt, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { COTTON, jittered, largestDifference, mapPoints, sheetCloth } from '../support/cloths.ts';
import { simulated, swayingTrack } from '../support/small-run.ts';
import { heldWhere, released } from '../validation/trials.ts';

const WOVEN = FABRICS['woven-cotton'];
const IN_VACUUM = { ...WOVEN, drag: 0, linearDrag: 0, addedMass: 0 };
const sheet = createSheet({ resolution: 7, size: 0.3 });
const loose = (material: Cloth['material'], changes: Partial<Cloth> = {}) =>
  heldWhere(sheet, material, () => false, changes);
const heights = (shape: Float64Array) => shape.filter((_, at) => at % 3 === 2);

test('a restored simulation repeats an unbroken one to the bit, through contact and a release', () => {
  const obstacles = [obstacleAt([0, 0, -0.3], { kind: 'floor' }, 0.4)];
  const cloth = sheetCloth(6, {
    material: WOVEN,
    integrator: 'accurate',
    obstacles,
    selfCollision: true,
  });
  const closed = Uint8Array.from({ length: 120 }, (_, at) =>
    Number(at % 2 === 0 || at < 50 || at > 70),
  );
  const track = { ...swayingTrack(cloth, 1, 60), closed };
  let state = new ClothSimulator(cloth).save();
  for (let first = 1; first < 60; first += 11) {
    const simulator = new ClothSimulator(cloth);
    simulator.restore(state);
    for (let frame = first; frame < Math.min(first + 11, 60); frame++)
      simulator.step(posesAt(track, frame), closedAt(track, frame));
    state = simulator.save();
  }
  const last = new ClothSimulator(cloth);
  last.restore(state);
  expect(last.positions).toEqual(simulated(cloth, track).slice(-last.positions.length));
  expect(() => new ClothSimulator(sheetCloth(5)).restore(state)).toThrow('another cloth');
});

describe('contact', () => {
  test.each([0.02, 0.13, 0.5])(
    'a sheet that is dropped from %d m lands and does not bounce',
    (height) => {
      const floor = obstacleAt([0, 0, -height], { kind: 'floor' }, 0.5);
      const lowest = released(loose(IN_VACUUM, { obstacles: [floor] }), 1).map(
        (shape) => Math.min(...heights(shape)) + height,
      );
      const landed = lowest.slice(lowest.findIndex((z) => z < 0.0031));
      expect(Math.max(...landed)).toBeLessThan(0.003 + 0.02 * height);
      expect(Math.min(...landed)).toBeGreaterThan(0);
    },
  );

  test("it slides down a slope as Coulomb's law says", () => {
    const slope = 0.5;
    const poses = [
      0,
      0,
      -0.00295 / Math.cos(slope),
      0,
      Math.sin(slope / 2),
      0,
      Math.cos(slope / 2),
    ];
    const positions = mapPoints(sheet.positions, (x, y) => [
      x * Math.cos(slope),
      y,
      -x * Math.sin(slope),
    ]);
    const travel = (friction: number) => {
      const obstacles = [{ shape: { kind: 'floor' as const }, friction, poses }];
      return (
        released(loose(WOVEN, { mesh: { ...sheet, positions }, obstacles }), 1)[59][0] /
        Math.cos(slope)
      );
    };
    expect(travel(0.3) / (4.905 * (Math.sin(slope) - 0.3 * Math.cos(slope)))).toBeCloseTo(1, 1);
    expect(travel(0.7)).toBeLessThan(0.002);
  });
});

describe('air', () => {
  test('a level sheet falls at the speed where drag equals its weight', () => {
    const shapes = released(loose({ ...WOVEN, linearDrag: 0 }), 1.5);
    const speed = 60 * (shapes[88][2] - shapes[89][2]);
    expect(speed / Math.sqrt((2 * 0.15 * 9.81) / (1.2 * 1.2))).toBeCloseTo(1, 2);
  });

  test('its added mass slows the start of that fall', () => {
    const [shape] = released(loose({ ...IN_VACUUM, addedMass: 0.5 }), 0.5).slice(-1);
    const share = 0.15 / (0.15 + 0.5 * 1.2 * 0.3);
    expect(-shape[2] / (share * 4.905 * 0.25)).toBeCloseTo(1, 1);
  });

  test('its added mass gives a swing no energy', () => {
    const cloth = heldWhere(sheet, { ...IN_VACUUM, addedMass: 1 }, (_x, y) => y === 0);
    const centres = released(cloth, 6).map(
      (shape) => heights(shape).reduce((sum, z) => sum + z, 0) / 49,
    );
    const highest = (from: number) => Math.max(...centres.slice(from, from + 120));
    expect(highest(60)).toBeLessThan(0);
    expect(highest(240)).toBeLessThan(highest(60));
  });

  test.each(['accurate', undefined] as const)(
    'a flag flies in a strong wind, under the integrator %s',
    (integrator) => {
      const flag = createSheet({ resolution: 13, size: 0.3 });
      const positions = jittered(
        mapPoints(flag.positions, (x, y) => [x, 0, y]),
        1,
        1e-4,
      );
      const cloth = heldWhere({ ...flag, positions }, WOVEN, (x) => x < 0.01, {
        wind: [8, 1, 0],
        integrator,
      });
      const tips = released(cloth, 2)
        .slice(60)
        .map((shape) => shape[3 * 90]);
      expect(tips.reduce((sum, x) => sum + x, 0) / tips.length).toBeGreaterThan(0.15);
      expect(Math.max(...tips)).toBeLessThan(0.32);
    },
  );
});

test('internal damping does not resist a rigid turn', () => {
  const mesh = createBall({ resolution: 2, radius: 0.1 });
  const stiff = { ...IN_VACUUM, bend: 1, weftBend: 1 };
  const turn = (angle: number) =>
    mapPoints(mesh.positions, (x, y, z) => [
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
      z,
    ]);
  const [free, damped] = [0, 1].map((internalDamping) => {
    const simulator = new ClothSimulator(
      heldWhere(mesh, { ...stiff, internalDamping }, () => false, { frameRate: 600 }),
    );
    simulator.restart(turn(-0.005), turn(0));
    for (let frame = 0; frame < 300; frame++) simulator.step([]);
    return simulator.positions;
  });
  expect(largestDifference(free, damped)).toBeLessThan(5e-4);
  const level = (shape: Float64Array) => shape.filter((_, at) => at % 3 < 2);
  expect(largestDifference(level(damped), level(turn(1.5)))).toBeLessThan(2e-3);
});

test('a grasp that moves smoothly is on its target in every frame', () => {
  const cloth = sheetCloth(5, { material: COTTON, integrator: 'accurate' });
  const track = swayingTrack(cloth, 2, 30);
  const frames = simulated(cloth, track);
  expect(restPoses(cloth)).not.toEqual(posesAt(track, 29));
  for (let frame = 0; frame < 30; frame++) {
    expect(frames.subarray(75 * frame, 75 * frame + 3)).toEqual(
      posesAt(track, frame).subarray(0, 3),
    );
  }
});

test('M_phys is zero on the frames of the accurate integrator, and grows with the error', () => {
  const cloth = sheetCloth(5, { material: WOVEN, integrator: 'accurate' });
  const frames = simulated(cloth, swayingTrack(cloth, 2, 30));
  const [exact, near, far] = [0, 1e-4, 1e-3].map((size) => {
    const scorecard = new Scorecard(cloth);
    scorecard.add(jittered(frames, 1, size), frames);
    return scorecard.scores.phys as number;
  });
  expect(exact).toBe(0);
  expect(far).toBeGreaterThan(20 * near);
  expect(near).toBeGreaterThan(0);
});
