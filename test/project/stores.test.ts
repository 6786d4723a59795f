import { statSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveSettings } from '../../core/learn/settings.ts';
import type { FrameChunk } from '../../core/project/frame-store.ts';
import { hashOf } from '../../core/project/hashes.ts';
import type { RunInputs } from '../../core/project/run-store.ts';
import { sheetProject } from './fixtures.ts';

/** Frames of one vertex, in which every coordinate tells its own place. */
function chunk(firstFrame: number, count: number): FrameChunk {
  const positions = Float64Array.from({ length: 3 * count }, (_, at) => (3 * firstFrame + at) / 7);
  return { firstFrame, positions, residuals: new Float64Array(count) };
}

describe('frames', () => {
  test('any range reads back exactly, however the chunks fall or overlap', () => {
    const { frames } = sheetProject();
    const writes = fc.array(fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 9 })), { maxLength: 5 });
    let sequences = 0;
    const property = fc.property(writes, fc.nat(30), fc.nat(30), (chunks, first, count) => {
      const hash = `hash ${sequences++}`;
      let done = 0;
      for (const [overlap, length] of chunks) {
        const start = Math.max(0, done - overlap);
        frames.append('s', hash, chunk(start, length), 0.01);
        done = Math.max(done, start + length);
      }
      const expected = chunk(0, done).positions.slice(3 * first, 3 * (first + count));
      expect(frames.stored(hash).framesDone).toBe(done);
      expect(frames.read(hash, first, count)).toEqual(expected);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test('a frame over the tolerance, or with no finite residual, counts as unconverged', () => {
    const { frames } = sheetProject();
    const residuals = Float64Array.of(0, 0.01, 0.011, NaN);
    frames.append('s', 'hash', { ...chunk(0, 4), residuals }, 0.01);
    expect(frames.stored('hash').unconverged).toBe(2);
  });

  test('deleted frames give their space back', () => {
    const project = sheetProject();
    for (const hash of ['kept', 'old']) project.frames.append(hash, hash, chunk(0, 20_000), 0.01);
    const { size } = statSync(project.path);
    expect(project.frames.keepOnly(['kept'])).toBe(20_000);
    expect(project.frames.stored('kept').framesDone).toBe(20_000);
    expect(statSync(project.path).size).toBeLessThan(0.6 * size);
  });
});

test('a file never replaces another of its name, and is stored once', () => {
  const { files } = sheetProject();
  const paths = [1, 2, 1, 2].map((byte) => files.add('log.csv', Uint8Array.of(byte)));
  expect(paths).toEqual(['log.csv', 'log-2.csv', 'log.csv', 'log-2.csv']);
  expect([...files.read('log.csv')]).toEqual([1]);
});

test('a hash ignores the order of keys, but not where one part ends', () => {
  expect(hashOf({ a: 1, b: { c: 2, d: 3 } })).toBe(hashOf({ b: { d: 3, c: 2 }, a: 1 }));
  expect(hashOf(1, 23)).not.toBe(hashOf(12, 3));
});

describe('runs', () => {
  const inputs = (name: string, inputHash = 'first'): RunInputs => ({
    name,
    inputHash,
    rigHash: 'rig',
    preset: 'quick',
    settings: resolveSettings('quick'),
  });

  test('beginning again winds the loss curve back to the checkpoint', () => {
    const { runs } = sheetProject();
    const run = runs.begin(inputs('m'));
    const points = [1, 2, 3].map((step) => ({ step, stage: 'embedding' as const, train: {} }));
    runs.addLosses(run, points);
    runs.saveCheckpoint(run, { step: 2, bytes: Uint8Array.of(7) });
    expect(runs.losses(runs.begin(inputs('m')))).toEqual(points.slice(0, 2));
    expect(runs.weights(runs.begin(inputs('m', 'second')))).toBeUndefined();
  });

  test('a model stays until its successor finishes', () => {
    const { runs } = sheetProject();
    runs.finish(runs.begin(inputs('m')), 5, Uint8Array.of(1));
    const successor = runs.begin(inputs('m', 'second'));
    runs.saveCheckpoint(successor, { step: 1, bytes: Uint8Array.of(9) });
    expect([...runs.modelBytes('m')]).toEqual([1]);
    runs.finish(successor, 5, Uint8Array.of(2));
    expect([...runs.modelBytes('m')]).toEqual([2]);
    expect(runs.all()).toHaveLength(1);
  });

  test('a run that was replaced meanwhile cannot finish', () => {
    const { runs } = sheetProject();
    const replaced = runs.begin(inputs('m'));
    runs.finish(runs.begin(inputs('m', 'second')), 5, Uint8Array.of(2));
    expect(() => runs.finish(replaced, 5, Uint8Array.of(1))).toThrow(/Another process/);
    expect([...runs.modelBytes('m')]).toEqual([2]);
  });

  test('names stay text, and a rename takes no other run’s name', () => {
    const { runs } = sheetProject();
    const name = `it's "50%" <b>; ../m`;
    for (const each of ['m', 'other']) runs.begin(inputs(each));
    runs.rename('m', name);
    expect(() => runs.rename('other', name)).toThrow(/already/);
    runs.delete('other');
    expect(runs.all().map((run) => run.name)).toEqual([name]);
  });
});
