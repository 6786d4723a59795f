import { expect, test } from 'vitest';
import { GraspTracker } from '../../core/runtime/grasp-tracker.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { largestDifference, sheetCloth } from '../support/cloths.ts';
import { swayingTrack } from '../support/small-run.ts';

test('the same motion at another place and heading gives the network the same controls', () => {
  const cloth = sheetCloth(5);
  const track = swayingTrack(cloth, 3, 30);
  const [here, there] = [0, 1].map(() => new GraspTracker(cloth, 'grasps'));
  for (let frame = 1; frame < 30; frame++) {
    const poses = posesAt(track, frame);
    here.advance(poses);
    there.advance(
      [0, 7].flatMap((at) => {
        const [x, y, z] = poses.subarray(at);
        return [-0.6 * x - 0.8 * y + 3, 0.8 * x - 0.6 * y, z + 1, 0, 0, 0, 1];
      }),
    );
  }
  expect(
    largestDifference(here.controls.subarray(0, -5), there.controls.subarray(0, -5)),
  ).toBeLessThan(1e-6);
  expect([...there.boundaryCondition.subarray(0, 2)].map((part) => part.toFixed(5))).toEqual([
    '-0.60000',
    '0.80000',
  ]);
  expect(Math.max(...here.controls.subarray(6, 12).map(Math.abs))).toBeGreaterThan(1e-3);
});

test('a single held vertex gives no yaw, wherever it goes', () => {
  const tracker = new GraspTracker(
    sheetCloth(5, { grasps: [{ name: 'tip', vertices: [3] }] }),
    'grasps',
  );
  tracker.advance([-2, 5, 1, 0, 0, 0, 1]);
  expect([...tracker.boundaryCondition]).toEqual([1, 0, -2, 5, 1, 0, 0, 0]);
});
