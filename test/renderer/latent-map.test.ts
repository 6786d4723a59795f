import { expect, test } from 'vitest';
import { Workspace } from '../../core/kernels/workspace.ts';
import {
  encodeSequence,
  frameRows,
  prepareSequence,
} from '../../core/learn/data/prepared-sequence.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { FeatureSpace } from '../../core/runtime/feature-space.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import type { Direction } from '../../core/scene/motions/direction.ts';
import { FrameCoder } from '../../renderer/inspect/map/frame-coder.ts';
import { mapScore } from '../../renderer/inspect/map/map-score.ts';
import { nearestTo, nextAlong, plotted } from '../../renderer/inspect/map/plot-geometry.ts';
import { largestDifference, sheetCloth } from '../support/cloths.ts';
import { simulated, swayingTrack } from '../support/small-run.ts';

test.each([false, true])('frames are coded as in training (grasps let go: %s)', async (letGo) => {
  const [cloth, count] = [sheetCloth(4), 80];
  const closed = letGo ? new Uint8Array(2 * count).fill(1, 0, 2 * 60) : undefined;
  const track = { ...swayingTrack(cloth, 1, count), closed };
  const frames = Float32Array.from(simulated(cloth, track));
  const loadFrames = () => Float64Array.from(frames);
  const steps = { 'steps.embedding': 40, 'steps.dynamics': 2, 'steps.joint': 1 };
  const settings = resolveSettings('quick', {
    latent: 12,
    hidden: 8,
    batch: 4,
    rollouts: 4,
    ...steps,
  });
  const sequences = [{ name: 'sway', role: 'train' as const, track, loadFrames }];
  const model = decodeModel(await trainModel({ cloth, sequences, settings, threads: 1 }));
  expect(model.anchor !== undefined).toBe(letGo);

  const coder = new FrameCoder(model);
  const space = new FeatureSpace(new Workspace(), model, model.features);
  const prepared = prepareSequence(space, model, track, loadFrames());
  const expected = encodeSequence(space, model, model.embedding, coder.dimension, prepared);
  const load = async (first: number, length: number) =>
    frameRows(frames, count, first, first + length);
  const coded = await coder.encode(track, load, [20, 45, 66]);
  expect(coded.map(({ frame }) => frame)).toEqual([20, 45, 66]);
  for (const each of coded) {
    const shapePart = frameRows(expected, count, each.frame).subarray(0, coder.dimension);
    expect(largestDifference(each.latent, shapePart)).toBeLessThan(1e-4);
    const reference = frameRows(frames, count, each.frame);
    expect(largestDifference(coder.decode(each, reference), reference)).toBeLessThan(0.05);
  }
});

test('test frames search training frames where they can, and still frames never count', () => {
  const frame = (at: number, direction: Direction, isTest = false) => ({
    latent: Float32Array.of(at),
    direction,
    isTest,
  });
  const train = [frame(0, '+x'), frame(1, '+x'), frame(8, '-x'), frame(9, '-x'), frame(0, 'still')];
  expect(mapScore(train)).toMatchObject({ isHeldOut: false, queries: 4, whole: { ndcg: 1 } });
  const tested = mapScore([...train, frame(9, '+x', true), frame(0, 'still', true)]);
  expect(tested).toMatchObject({ isHeldOut: true, queries: 1 });
  expect(tested?.whole.ndcg).toBeLessThan(0.6);
  expect(mapScore([frame(0, '+x'), frame(1, '+x'), frame(2, 'still')])).toBeUndefined();
  expect(mapScore([frame(0, '+x'), frame(1, '-x')])).toBeUndefined();
});

test('the plot fills its height, and the pointer and the arrows find points on it', () => {
  const corners = [0, 1].flatMap((y) => [0, 1].map((x) => ({ x, y })));
  const pixels = plotted(corners, 1000, 128);
  expect([pixels[0], pixels[3]]).toEqual([
    { x: 400, y: 14 },
    { x: 600, y: 114 },
  ]);
  expect(nearestTo(pixels, { x: 590, y: 20 }, 24)).toBe(1);
  expect(nearestTo(pixels, { x: 500, y: 64 }, 24)).toBeUndefined();
  expect(nextAlong(pixels, pixels[0], { x: 0, y: 1 })).toBe(2);
  expect(nextAlong(pixels, pixels[0], { x: -1, y: 0 })).toBeUndefined();
});
