import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { decodeSafetensors, encodeSafetensors } from '../../core/formats/safetensors.ts';
import { evaluateModel } from '../../core/learn/evaluation/evaluate.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { InputError, LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { largestDifference } from '../support/cloths.ts';
import { smallRun } from '../support/small-run.ts';

const run = smallRun();
const unseen = run.sequences[6];
let bytes: Uint8Array;
beforeAll(async () => {
  bytes = await trainModel(run);
});

function play(cloth: LearnedCloth) {
  cloth.reset();
  return Float64Array.from(
    Array.from({ length: 149 }, (_, at) => [...cloth.step(posesAt(unseen.track, at + 1))]).flat(),
  );
}

test('plays what the evaluation scored, with the grasped vertices on their targets', () => {
  const played = play(LearnedCloth.load(bytes));
  const reference = unseen.loadFrames().subarray(3 * 36);
  const rms =
    1000 *
    Math.sqrt(
      played.reduce((sum, value, at) => sum + (value - reference[at]) ** 2, 0) / played.length,
    );
  expect(rms / evaluateModel(bytes, run.cloth, run.sequences).longRollout.rms).toBeCloseTo(1, 2);
  expect(
    largestDifference(played.subarray(-3 * 36, -3 * 35), posesAt(unseen.track, 149).subarray(0, 3)),
  ).toBeLessThan(1e-6);
});

test('a reset starts the same rollout again', () => {
  const cloth = LearnedCloth.load(bytes);
  expect(play(cloth)).toEqual(play(cloth));
  cloth.reset();
  expect(largestDifference(cloth.positions, cloth.mesh.positions)).toBeLessThan(1e-7);
});

test('bad poses are refused before they can spoil the state', () => {
  const cloth = LearnedCloth.load(bytes);
  expect(() => cloth.step([0, 0, 0])).toThrow(/7 numbers for each of 2 grasps/);
  expect(() => cloth.step(cloth.restPoses().with(8, NaN))).toThrow(/Number 8 of the poses is NaN/);
  expect(cloth.step(cloth.restPoses())).toEqual(LearnedCloth.load(bytes).step(cloth.restPoses()));
});

test('the runtime loads without TensorFlow.js, SQLite or any Node module', () => {
  const script = `
    import { registerHooks } from 'node:module';
    const names = new Set();
    registerHooks({ resolve: (name, context, next) => (names.add(name), next(name, context)) });
    await import(${JSON.stringify(new URL('../../core/runtime/index.ts', import.meta.url).href)});
    console.log(JSON.stringify([...names].filter((name) => !/^(\\.|file:)/.test(name))));`;
  expect(
    JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
    ),
  ).toEqual(['zod']);
});

test('a newer, foreign or inconsistent file is refused with the cause', () => {
  const file = decodeSafetensors(bytes, 'The file');
  const withMetadata = (changes: object) =>
    encodeSafetensors({ ...file, metadata: { ...file.metadata, ...changes } });
  const withTensor = (name: string, shape: number[], values: Float32Array | Uint32Array) =>
    encodeSafetensors({ ...file, tensors: new Map(file.tensors).set(name, { shape, values }) });
  expect(() => LearnedCloth.load(withMetadata({ version: '3' }))).toThrow(
    /version 3.*Update Selvage/,
  );
  expect(() => LearnedCloth.load(withMetadata({ format: 'pt' }))).toThrow(/not a Selvage model/);
  expect(() => LearnedCloth.load(withTensor('embedding.mean', [2], new Float32Array(2)))).toThrow(
    /"embedding.mean" has the wrong shape/,
  );
  expect(() =>
    LearnedCloth.load(withTensor('restLatent', [12], new Float32Array(12).fill(NaN))),
  ).toThrow(/holds NaN/);
  expect(() =>
    LearnedCloth.load(withTensor('mesh.triangles', [1, 3], Uint32Array.of(0, 1, 99))),
  ).toThrow(/names a vertex/);
});

test('a file cut short anywhere is refused, and one with an altered header loads or is refused', () => {
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), (length) => {
      expect(() => LearnedCloth.load(bytes.subarray(0, length))).toThrow(InputError);
    }),
  );
  fc.assert(
    fc.property(fc.nat(2500), fc.nat(255), (at, value) => {
      try {
        expect(LearnedCloth.load(bytes.with(at, value)).positions).toHaveLength(3 * 36);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
});
