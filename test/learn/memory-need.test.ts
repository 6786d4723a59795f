import { afterEach, expect, test, vi } from 'vitest';
import { Slots } from '../../core/kernels/slots.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import { leastTrainingBytes } from '../../core/learn/training/memory-need.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { wavingSequences } from '../bench/waving.ts';
import { sheetCloth } from '../support/cloths.ts';
import { smallRun } from '../support/small-run.ts';

afterEach(() => vi.restoreAllMocks());

test.each([
  ['quick', 1, 9],
  ['quick', 0, 9],
  ['paper', 1, 9],
  ['compact', 1, 3],
])('%s with %i joint steps needs no less than the floor', async (preset, joint, perVertex) => {
  const { take, release } = Slots.prototype;
  let [used, peak] = [0, 0];
  vi.spyOn(Slots.prototype, 'take').mockImplementation(function (this: Slots, size) {
    peak = Math.max(peak, (used += size));
    return take.call(this, size);
  });
  vi.spyOn(Slots.prototype, 'release').mockImplementation(function (this: Slots, start, size) {
    used -= size;
    release.call(this, start, size);
  });
  const cloth = sheetCloth(25);
  const steps = { 'steps.embedding': 1, 'steps.dynamics': 0, 'steps.joint': joint };
  const settings = resolveSettings(preset, { ...steps, latent: 32, unroll: 1, dynamics: 'plain' });
  await trainModel({ cloth, settings, threads: 1, sequences: wavingSequences(cloth, 1, 40) });
  const floor = leastTrainingBytes(perVertex * 25 ** 2, settings);
  expect(floor).toBeLessThan(peak);
  expect(floor).toBeGreaterThan(peak / 2);
});

test('a run that cannot fit is refused before any frame is loaded', async () => {
  const run = smallRun({ latent: 512, batch: 512 });
  const loadFrames = vi.fn();
  const sequences = run.sequences.map((sequence) => ({ ...sequence, loadFrames }));
  await expect(trainModel({ ...run, cloth: sheetCloth(100), sequences })).rejects.toThrow(
    /more than 4 GB/,
  );
  expect(loadFrames).not.toHaveBeenCalled();
});
