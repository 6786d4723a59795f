import * as tf from '@tensorflow/tfjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { PAPER_DATASETS, type PaperDataset } from '../../core/examples/paper-examples.ts';
import { splitFrames } from '../../core/learn/data/split.ts';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { resolveSettings } from '../../core/learn/settings.ts';
import type { Checkpoint, LossPoint, TrainingPreview } from '../../core/learn/training/run.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { largestDifference } from '../support/cloths.ts';
import { simulated, smallRun } from '../support/small-run.ts';

const same = (a: Uint8Array, b: Uint8Array) => Buffer.from(a).equals(b);

describe('a quick run', () => {
  const run = smallRun();
  const points: LossPoint[] = [];
  const tensorCounts: number[] = [];
  const previews: TrainingPreview[] = [];
  let model: Uint8Array;
  beforeAll(async () => {
    const onLoss = (point: LossPoint) => {
      points.push(point);
      tensorCounts.push(tf.backend().numDataIds());
    };
    model = await trainModel({ ...run, onLoss, onPreview: (preview) => previews.push(preview) });
  });

  test('follows an unseen motion far better than the mean shape', () => {
    const scores = evaluateModel(model, run.cloth, run.sequences);
    expect(scores.embedding.rms).toBeLessThan(15);
    expect(scores.shortRollout.rms).toBeLessThan(20);
    expect(scores.longRollout.rms).toBeLessThan(scores.meanShape.rms / 3);
    expect(scores.errorOverTime.learned).toHaveLength(150);
  });

  test("reports each stage's own losses, train and held out", () => {
    const last = (stage: string) => points.findLast((point) => point.stage === stage) as LossPoint;
    expect(Object.keys(last('embedding').heldOut ?? {})).toEqual(['recon', 'vert', 'ephys']);
    expect(Object.keys(last('dynamics').train)).toEqual(['sim', 'mphys']);
    expect(Object.keys(last('joint').train)).toEqual(['recon', 'vert', 'ephys', 'sim']);
    expect(last('joint').step).toBe(80);
  });

  test('previews a held-out frame: encoded in stage 1, and predicted after it', () => {
    const errors = previews.map(({ sequence, frame, positions }) => {
      const frames = run.sequences.find(({ name }) => name === sequence)?.loadFrames();
      const reference = frames?.subarray(frame * 108, (frame + 1) * 108) as Float64Array;
      expect(largestDifference(positions.subarray(0, 3), reference.subarray(0, 3))).toBeLessThan(
        1e-6,
      );
      return rmsMillimetres(sumOfSquaredErrors(positions, reference), 108);
    });
    expect(errors).toHaveLength(5);
    expect(Math.max(...errors.slice(0, 2))).toBeLessThan(15);
    expect(Math.min(...errors.slice(2))).toBeGreaterThan(errors[1]);
  });

  test('leaks no tensor from step to step', () => {
    for (const stage of ['embedding', 'dynamics', 'joint']) {
      expect(new Set(tensorCounts.filter((_, at) => points[at].stage === stage)).size).toBe(1);
    }
  });

  test('gives the same file on three threads, and other weights for another seed', async () => {
    expect(same(await trainModel({ ...run, threads: 3 }), model)).toBe(true);
    expect(decodeModel(await trainModel(smallRun({ seed: 2 }))).restLatent).not.toEqual(
      decodeModel(model).restLatent,
    );
  });

  test('gives the same file when stopped in every stage and between two', async () => {
    let checkpoint: Checkpoint | undefined;
    for (const stop of [7, 40, 63, 75]) {
      const control = new AbortController();
      const stopped = trainModel({
        ...run,
        resumeFrom: checkpoint?.bytes,
        signal: control.signal,
        onLoss: ({ step }) => step === stop && control.abort(new Error('stopped')),
        onCheckpoint: (latest) => (checkpoint = latest),
      });
      await expect(stopped).rejects.toThrow('stopped');
      expect(checkpoint?.step).toBe(stop);
    }
    expect(same(await trainModel({ ...run, resumeFrom: checkpoint?.bytes }), model)).toBe(true);
  });

  test('never reads a test sequence', async () => {
    const sealed = () => expect.unreachable('a test sequence was loaded');
    const sequences = run.sequences.map((own) =>
      own.role === 'test' ? { ...own, loadFrames: sealed } : own,
    );
    expect(same(await trainModel({ ...run, sequences }), model)).toBe(true);
  });
});

test('carried error changes a long enough run, and survives a stop', async () => {
  const long = { 'steps.embedding': 2, 'steps.dynamics': 200, 'steps.joint': 0, unroll: 2 };
  const run = smallRun(long);
  const unbroken = await trainModel(run);
  const control = new AbortController();
  let checkpoint: Checkpoint | undefined;
  const stopped = trainModel({
    ...run,
    signal: control.signal,
    onLoss: ({ step }) => step > 100 && control.abort(new Error('stopped')),
    onCheckpoint: (latest) => (checkpoint = latest),
  });
  await expect(stopped).rejects.toThrow('stopped');
  expect(same(await trainModel({ ...run, resumeFrom: checkpoint?.bytes }), unbroken)).toBe(true);

  const { rms } = evaluateModel(unbroken, run.cloth, run.sequences).longRollout;
  const without = await trainModel(smallRun({ ...long, carry: 0 }));
  expect(evaluateModel(without, run.cloth, run.sequences).longRollout.rms).not.toBe(rms);
});

test('the physics loss lowers M_phys on unseen frames', async () => {
  const scores = [];
  for (const weight of [0, 3]) {
    const run = smallRun({
      'loss.ephys': weight,
      'steps.embedding': 200,
      'steps.dynamics': 0,
      'steps.joint': 0,
    });
    scores.push(evaluateModel(await trainModel(run), run.cloth, run.sequences).embedding.phys);
  }
  expect(scores[1]).toBeLessThan(0.85 * scores[0]);
});

test("the paper's recipe learns to predict three frames on its own split", async () => {
  const errors = [];
  for (const steps of [0, 1500]) {
    const run = smallRun(
      { 'steps.dynamics': steps, 'steps.joint': 0, hidden: 64, 'rate.dynamics': 0.01 },
      'paper',
    );
    errors.push(evaluateModel(await trainModel(run), run.cloth, run.sequences).shortRollout.rms);
  }
  expect(errors[1]).toBeLessThan(errors[0] / 3);
});

test('the 12-of-17 split never trains or validates on a test frame', () => {
  const { train, validation, test: heldOut } = splitFrames(smallRun().sequences, 'frames');
  expect(validation.length).toBeGreaterThan(0);
  for (const { start, end } of [...train, ...validation])
    expect([start % 17, end - start]).toEqual([0, 12]);
  for (const { start, end } of heldOut) expect([start % 17, end - start]).toEqual([12, 5]);
  expect(heldOut).toHaveLength(6 * 8);
});

test.each(['embedding', 'dynamics'])(
  'a diverging %s stage says which rate to lower',
  async (stage) => {
    await expect(trainModel(smallRun({ [`rate.${stage}`]: 1e6 }))).rejects.toThrow(
      new RegExp(`diverged.*rate.${stage}`),
    );
  },
);

test('what cannot be trained is refused with the cause', async () => {
  const run = smallRun();
  await expect(trainModel({ ...run, sequences: run.sequences.slice(-1) })).rejects.toThrow(
    /needs a train sequence/,
  );
  await expect(trainModel({ ...run, cloth: { ...run.cloth, grasps: [] } })).rejects.toThrow(
    /at least one grasp/,
  );
  expect(() => resolveSettings('fast')).toThrow(/no preset "fast"/);
  expect(() => resolveSettings('quick', { 'loss.physics': 1 })).toThrow(
    /no setting "loss.physics"/,
  );
  expect(() => resolveSettings('quick', { latent: '1.5' })).toThrow(/latent cannot be "1.5"/);
  expect(() => resolveSettings('quick', { 'loss.vert': '' })).toThrow(/loss.vert cannot be ""/);
});

test("another simulator's frames train and score without the physics", async () => {
  const run = smallRun();
  const sequences = run.sequences.map(({ track, loadFrames, ...rest }) => ({
    ...rest,
    track: { ...track, frameCount: 130, poses: track.poses.subarray(20 * 14) },
    loadFrames: () => loadFrames().subarray(20 * 108),
    startsAtRest: false,
    obeysMaterial: false,
  }));
  const names = new Set<string>();
  const model = await trainModel({
    ...run,
    sequences,
    onLoss: ({ train }) => Object.keys(train).forEach((name) => names.add(name)),
  });
  expect([...names]).toEqual(['recon', 'vert', 'sim']);
  const { longRollout, meanShape } = evaluateModel(model, run.cloth, sequences);
  expect(longRollout.phys).toBeNull();
  expect(longRollout.rms).toBeLessThan(meanShape.rms / 2);
});

test('training mends the vertices of a dataset so short that PCA fits its features exactly', async () => {
  // The cusp under the one held vertex does not survive the round trip through ACAP features.
  const ball = PAPER_DATASETS.find(({ name }) => name === 'paper-ball-fem') as PaperDataset;
  const scene = ball.scene({ resolution: 4, frames: 68, unseenFrames: 40 }, 5);
  const cloth = resolveCloth(scene, () => new Uint8Array());
  const sequences = scene.sequences.map((spec) => {
    const track = sampleMotion(spec, cloth);
    const frames = simulated(cloth, track);
    return { name: spec.name, role: spec.role, track, loadFrames: () => frames };
  });
  const errorAfter = async (steps: number) => {
    const changes = { 'steps.embedding': steps, 'steps.dynamics': 0, 'steps.joint': 0 };
    const settings = resolveSettings('paper', { ...changes, latent: 32, batch: 8 });
    const model = await trainModel({ cloth, sequences, settings, threads: 1 });
    return evaluateModel(model, cloth, sequences).embedding.rms;
  };
  expect(await errorAfter(150)).toBeLessThan(0.6 * (await errorAfter(0)));
});
