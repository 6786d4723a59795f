import { expect, test } from 'vitest';
import { coarserVertices, motionsLeft } from '../../../core/learn/modal/extra/budget.ts';
import { simulateExtra } from '../../../core/learn/modal/extra/extra-sequence.ts';
import { resolveSettings } from '../../../core/learn/settings.ts';
import { ClothSimulator } from '../../../core/physics/simulator.ts';
import { obstacleAt } from '../../../core/scene/obstacles/obstacle.ts';
import { COTTON, sheetCloth } from '../../support/cloths.ts';
import { swayingTrack } from '../../support/small-run.ts';

test('only a fine cloth that cannot afford its frames gets a coarser mesh', () => {
  const allowance = (secondsPerFrame) => ({ frames: 100_000, seconds: 1000, secondsPerFrame });
  expect(coarserVertices(4225, allowance(0.01))).toBeUndefined();
  expect(coarserVertices(400, allowance(1))).toBeUndefined();
  expect(coarserVertices(4225, allowance(0.0533))).toBeCloseTo(4225 / 4, -1);
  expect(coarserVertices(4225, allowance(100))).toBe(289);
});

test('the frames or the time run out, whichever is first, by what motions really cost', () => {
  const allowance = { frames: 10_000, seconds: 100, secondsPerFrame: 0.001 };
  expect(motionsLeft(allowance, 0.5, [], 100).count).toBe(50);
  const dear = Array(9).fill({ frames: 100, seconds: 5 });
  expect(motionsLeft(allowance, 1, dear, 100).count).toBe(12);
  expect(motionsLeft(allowance, 0.25, dear, 100).count).toBe(0);
});

test('an extra motion ends before it tears the cloth, loses it, or overspends', () => {
  const cloth = sheetCloth(5);
  const track = swayingTrack(cloth, 1, 60);
  const frames = (changes) =>
    simulateExtra(new ClothSimulator(cloth), cloth.mesh, {
      ...{ track, mostStretch: 1.2, lowest: -9, mostIterations: 1e6 },
      ...changes,
    }).frames.length / 75;
  expect(frames({})).toBe(60);
  const pulled = track.poses.map((value, at) => value + (at % 14 === 7 && at > 14 * 30 ? 1 : 0));
  expect(frames({ track: { ...track, poses: pulled } })).toBe(30);
  expect(frames({ lowest: -0.2 })).toBeLessThan(20);
  expect(frames({ mostIterations: 10 })).toBeLessThan(12);
});

test('a setting that a preset would ignore is refused', () => {
  expect(() => resolveSettings('auto', { convolutions: 2 })).toThrow(/no use for .* convolutions/);
  expect(() => resolveSettings('quick', { folds: 3 })).toThrow(/"quick" has no use for .* folds/);
  expect(resolveSettings('auto', resolveSettings('auto', { folds: 0 })).folds).toBe(0);
});

test.each([
  { material: COTTON },
  {
    integrator: 'accurate',
    selfCollision: true,
    obstacles: [obstacleAt([0.5, 0.3, -0.5], { kind: 'sphere', radius: 0.2 }, 0.3)],
  },
] as const)(
  'an extra sequence does not depend on those before it, even one that diverged',
  (changes) => {
    const cloth = sheetCloth(5, changes);
    const frames = (simulator: ClothSimulator, track) =>
      simulateExtra(simulator, cloth.mesh, {
        track,
        mostStretch: 9,
        lowest: -9,
        mostIterations: 1e6,
      }).frames;
    const [track, other] = [1, 2].map((seed) => swayingTrack(cloth, seed, 40));
    const used = new ClothSimulator(cloth);
    expect(frames(used, { ...other, poses: other.poses.with(14 * 30, 1e200) })).toHaveLength(
      30 * 75,
    );
    frames(used, other);
    expect(frames(used, track)).toEqual(frames(new ClothSimulator(cloth), track));
  },
);
