import { beforeAll, describe, expect, test } from 'vitest';
import { evaluateModel } from '../../../core/learn/evaluation/evaluate.ts';
import { resolveSettings } from '../../../core/learn/settings.ts';
import type {
  Checkpoint,
  LossPoint,
  Round,
  TrainingRun,
} from '../../../core/learn/training/run.ts';
import { trainModel } from '../../../core/learn/training/train.ts';
import { DeformationGauge } from '../../../core/metrics/deformation-gauge.ts';
import { LearnedCloth } from '../../../core/runtime/index.ts';
import { posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { largestDifference, sheetCloth } from '../../support/cloths.ts';
import { simulated, swayingSequences, swayingTrack } from '../../support/small-run.ts';

const SMALL = { latent: 16, hidden: 32, rollouts: 32, unroll: 24, 'steps.dynamics': 600 };
const cloth = sheetCloth(7);
const sequences = swayingSequences(cloth);
const runWith = (changes = {}): TrainingRun => ({
  ...{ cloth, sequences, threads: 1 },
  settings: resolveSettings('auto', { ...SMALL, 'data.multiple': 3, ...changes }),
});
const same = (a: Uint8Array, b: Uint8Array) => Buffer.from(a).equals(b);

describe('an auto model', () => {
  const { track } = sequences[6];
  const points: LossPoint[] = [];
  let bytes: Uint8Array;
  beforeAll(async () => {
    bytes = await trainModel({ ...runWith(), onLoss: (point) => points.push(point) });
  });
  const played = (options = {}, frames = track.frameCount) => {
    const learned = LearnedCloth.load(bytes, options);
    for (let frame = 1; frame < frames; frame++) learned.step(posesAt(track, frame));
    return learned;
  };

  test('gains from the motions that it makes, and reports its error against their amount', async () => {
    const error = (model: Uint8Array) => evaluateModel(model, cloth, sequences).longRollout.rms;
    expect(error(bytes)).toBeLessThan(
      0.8 * error(await trainModel(runWith({ 'data.multiple': 0 }))),
    );
    const frames = points.flatMap(({ round }) => round?.frames ?? []);
    expect(frames[0]).toBe(5 * 150);
    expect(frames.length).toBeGreaterThan(2);
    expect(frames).toEqual(frames.toSorted((a, b) => a - b));
    expect(frames.at(-1)).toBeLessThan(750 + 1.1 * 3 * 2500);
  });

  test('is the same on any threads, after any stops, and whatever the test sequences hold', async () => {
    const unread = sequences.with(6, {
      ...sequences[6],
      track: swayingTrack(cloth, 99, 80),
      loadFrames: () => expect.unreachable('A test sequence was read.'),
    });
    let checkpoint: Checkpoint | undefined;
    const stops: number[] = [];
    for (;;) {
      const stop = new AbortController();
      const [from, began] = [checkpoint?.step ?? 0, stops.length];
      const stopIf = (isTime: boolean) => void (isTime && stop.abort());
      const model = await trainModel({
        ...{ ...runWith(), sequences: unread, threads: 1 + (began % 3), signal: stop.signal },
        resumeFrom: checkpoint?.bytes,
        onCheckpoint: (latest) => (checkpoint = latest),
        // Every other stop comes while motions are simulated.
        onProgress: ({ stage }) => stopIf(stage === 'extending' && began % 2 === 0 && began < 6),
        onLoss: ({ step }) => stopIf(step > from + 100),
      }).catch((error) => void expect(error).toBe(stop.signal.reason));
      if (model) {
        expect(same(model, bytes)).toBe(true);
        break;
      }
      stops.push(checkpoint?.step ?? NaN);
    }
    expect(stops[0]).toBe(0);
    expect(stops.length).toBeGreaterThan(4);
    expect(same(await trainModel(runWith({ seed: 2 })), bytes)).toBe(false);
  });

  test('restores lengths unless told not to, and keeps the grasps', () => {
    const gauge = new DeformationGauge(cloth.mesh);
    const [restored, plain] = [played(), played({ folds: false })];
    expect(gauge.strain(restored.positions)).toBeLessThan(0.6 * gauge.strain(plain.positions));
    expect(
      largestDifference(restored.positions.subarray(0, 3), posesAt(track, 149).subarray(0, 3)),
    ).toBeLessThan(1e-6);
    expect(restored.latent).toEqual(plain.latent);
    expect(restored.batch(1, { folds: false }).decode()).toEqual(plain.positions);
  });

  test('has folds that branch with the state, and that decoding again does not move', () => {
    const learned = played({}, 100);
    const batch = learned.batch(3);
    const poses = posesAt(track, 100);
    const stepped = batch.step([...poses, ...poses, ...poses]).slice();
    expect(batch.decode()).toEqual(stepped);
    expect(largestDifference(learned.step(poses), stepped.subarray(2 * 147))).toBeLessThan(1e-4);
    learned.reset();
    expect(learned.step(posesAt(track, 1))).toEqual(played({}, 2).positions);
  });

  test('decodes chosen vertices as it does the whole cloth', () => {
    const learned = played({ folds: false, precision: 'float32' }, 100);
    const vertices = [48, 0, 20, 48];
    const batch = learned.batch(2, { vertices });
    const picked = () =>
      vertices.flatMap((one) => [...learned.positions.subarray(3 * one, 3 * one + 3)]);
    expect([...batch.positions.subarray(12)]).toEqual(picked());
    const poses = posesAt(track, 100);
    learned.step(poses);
    expect(largestDifference(batch.step([...poses, ...poses]).subarray(12), picked())).toBeLessThan(
      1e-5,
    );
    expect(() => learned.batch(1, { vertices: [49] })).toThrow(/no vertex 49/);
    expect(() => learned.batch(1, { vertices, folds: true })).toThrow(/whole cloth/);
  });

  test('comes to rest and stays exactly there, until a grasp moves', () => {
    const learned = played({ folds: false });
    const poses = posesAt(track, 149).slice();
    const hold = (frames: number) => {
      for (let frame = 0; frame < frames; frame++) learned.step(poses);
      return learned.latent.slice();
    };
    const asleep = hold(1500);
    expect(hold(500)).toEqual(asleep);
    poses[1] += 0.002;
    expect(hold(1)).not.toEqual(asleep);
  });

  test('warns of a shape that it never saw, though the grasps are where they often were', () => {
    const learned = played({}, 100);
    expect(learned.outOfRange()).toEqual([]);
    learned.reset({
      shape: cloth.mesh.positions.map((value, at) => (at % 3 === 1 ? -3 * value : value)),
    });
    expect(learned.outOfRange()).toEqual(['shape']);
  });
});

test('makes no motions for frames of an unknown material, and still learns', async () => {
  const imported = sequences.map((one) => ({ ...one, obeysMaterial: false, startsAtRest: false }));
  const stages = new Set<string>();
  const run = { ...runWith(), sequences: imported };
  const bytes = await trainModel({ ...run, onProgress: ({ stage }) => stages.add(stage) });
  expect(stages).not.toContain('extending');
  const { longRollout, meanShape } = evaluateModel(bytes, cloth, imported);
  expect(longRollout.rms).toBeLessThan(0.4 * meanShape.rms);
});

test('takes most extra frames from a coarser mesh where its own is too dear', async () => {
  const fine = sheetCloth(31);
  const given = [1, 2, 3].map((seed) => {
    const track = swayingTrack(fine, seed, 100);
    const frames = simulated(fine, track);
    return { name: `${seed}`, role: seed < 3 ? 'train' : 'test', track, loadFrames: () => frames };
  }) as TrainingRun['sequences'];
  const rounds: Round[] = [];
  const bytes = await trainModel({
    ...{ ...runWith({ 'data.minutes': 0.06, 'data.multiple': 4 }), cloth: fine, sequences: given },
    onLoss: ({ round }) => round && rounds.push(round),
  });
  const { longRollout, meanShape } = evaluateModel(bytes, fine, given);
  const { frames, coarseFrames } = rounds[rounds.length - 1];
  expect(coarseFrames).toBeGreaterThan(frames / 2);
  expect(longRollout.rms).toBeLessThan(0.25 * meanShape.rms);
});
