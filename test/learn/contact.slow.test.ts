import { beforeAll, describe, expect, test } from 'vitest';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import type { ReferenceSequence } from '../../core/learn/training/run.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { largestDifference, sheetCloth } from '../support/cloths.ts';
import { CUBE, deepestInside } from '../support/obstacles.ts';
import { simulated, smallRun, swayingTrack } from '../support/small-run.ts';

const obstacles = [
  obstacleAt([0, 0, -0.8], { kind: 'floor' }, 0.5),
  obstacleAt([0.3, -0.1, -0.62], { kind: 'sphere', radius: 0.2 }, 0.3),
  obstacleAt([0.8, -0.2, -0.66], { kind: 'mesh', mesh: CUBE }, 0.3),
];
const rising = {
  ...obstacleAt([0, 0, 0], { kind: 'sphere', radius: 0.1 }),
  poses: [0, 1, 2].flatMap((at) => [3, 3, at, 0, 0, 0, 1]),
};
const cloth = sheetCloth(6, { obstacles: [...obstacles, rising] });

function sequencesThat(letGo: boolean): ReferenceSequence[] {
  // Seed 5 is the test. In it the cloth hangs free when it is let go, and so has far to fall.
  return [1, 2, 3, 4, 6, 7, 5, 8, 9, 10, 11, 12, 13, 14, 15, 16].map((seed) => {
    const closed = letGo
      ? new Uint8Array(2 * 120).fill(1, 0, 2 * (50 + ((3 * seed) % 7)))
      : undefined;
    const track = { ...swayingTrack(cloth, seed, 120), closed };
    const frames = simulated(cloth, track);
    return {
      name: `${seed}`,
      role: seed === 5 ? 'test' : 'train',
      track,
      loadFrames: () => frames,
    };
  });
}

const DATASETS = [false, true].map(sequencesThat);

describe.each([
  ['keep hold', false, 'quick'],
  ['let go', true, 'quick'],
  ['let go', true, 'compact'],
] as const)('among obstacles, with grasps that %s (%s, %s)', (_, letGo, preset) => {
  const sequences = DATASETS[Number(letGo)];
  const { track } = sequences[6];
  let bytes: Uint8Array;
  beforeAll(async () => {
    bytes = await trainModel({
      ...smallRun(
        { 'steps.dynamics': 200, 'steps.joint': 2, unroll: 16, rollouts: 16, hidden: 48 },
        preset,
      ),
      cloth,
      sequences,
    });
  });

  test('the model beats the mean shape', () => {
    const { longRollout, meanShape } = evaluateModel(bytes, cloth, sequences);
    expect(longRollout.rms).toBeLessThan(meanShape.rms / 2);
  });

  test('run-time contact keeps every vertex out, even at 3 m/s, where the bare network does not', () => {
    const deepest = (contact: boolean) => {
      const learned = LearnedCloth.load(bytes, { contact });
      const poses = learned.restPoses();
      let most = -Infinity;
      for (let frame = 1; frame < 240; frame++) {
        poses[1] = poses[8] = 0.5 * Math.sin(frame / 10);
        learned.step(poses);
        most = Math.max(
          most,
          ...obstacles.map((obstacle) => deepestInside(obstacle, learned.positions)),
        );
      }
      return most;
    };
    expect(deepest(false)).toBeGreaterThan(0.01);
    expect(deepest(true)).toBeLessThan(0.001);
  });

  test(
    letGo
      ? 'the cloth falls when let go, and is taken up again from where it lies'
      : 'opening a grasp is refused',
    () => {
      const learned = LearnedCloth.load(bytes);
      if (!letGo)
        return expect(() => learned.step(learned.restPoses(), [1, 0])).toThrow(
          /never saw a grasp open/,
        );
      for (let frame = 1; frame < 120; frame++) {
        learned.step(posesAt(track, frame), closedAt(track, frame));
        if (frame === 40)
          expect(
            largestDifference(learned.positions.subarray(0, 3), posesAt(track, 40).subarray(0, 3)),
          ).toBeLessThan(1e-5);
      }
      const lying = learned.positions.slice(0, 3);
      const height = (shape: ArrayLike<number>) =>
        Array.from(shape).reduce((sum, value, at) => sum + (at % 3 === 2 ? value / 36 : 0), 0);
      const [held, fallen] = [49, 119].map((frame) =>
        height(sequences[6].loadFrames().subarray(108 * frame, 108 * (frame + 1))),
      );
      expect(Math.abs(height(learned.positions) - fallen)).toBeLessThan((held - fallen) / 2);
      const last = posesAt(track, 119);
      learned.step(last.with(2, last[2] + 0.01), [1, 0]);
      expect(
        largestDifference(learned.positions.subarray(0, 3), lying.with(2, lying[2] + 0.01)),
      ).toBeLessThan(1e-5);
    },
  );
});
