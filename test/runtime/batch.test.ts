import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { matMul } from '../../core/kernels/matmul.ts';
import { QuantisedMatrix } from '../../core/kernels/quantised-matrix.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { createEngine } from '../../core/runtime/engine.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { dotProduct, largestDifference, noise } from '../support/cloths.ts';
import { smallRun } from '../support/small-run.ts';

test('an 8-bit product is within rounding of the float one, for any shape', () => {
  const workspace = new Workspace();
  const size = (max: number) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(size(9), size(40), size(70), (rows, depth, columns) => {
      const [x, weights] = [rows * depth, depth * columns].map((length, seed) =>
        workspace.copy(Float32Array, noise(seed, length)),
      );
      const room = workspace.reserve(Float32Array, rows * columns + 8).fill(7);
      new QuantisedMatrix(workspace, weights, columns).multiply(x, room.subarray(0, -8));
      const exact = [
        ...matMul(workspace, x, weights, { rows, depth, columns }),
        ...Array(8).fill(7),
      ];
      expect(largestDifference(room, exact)).toBeLessThan(0.03 * Math.sqrt(depth));
    }),
  );
});

describe.each(['quick', 'compact'])('a %s model', (preset) => {
  const run = smallRun({ convolutions: 2 }, preset);
  const motions = run.sequences.slice(0, 6).map(({ track }) => track);
  let bytes: Uint8Array;
  beforeAll(async () => {
    bytes = await trainModel(run);
  });

  test.each(['int8', 'float32'] as const)(
    'gives in a batch what it gives one at a time, at %s',
    (precision) => {
      const cloth = LearnedCloth.load(bytes, { precision });
      const warmUp = () => {
        cloth.reset();
        for (let frame = 1; frame < 5; frame++) cloth.step(posesAt(motions[0], frame));
      };
      warmUp();
      const batch = cloth.batch(motions.length);
      for (let frame = 5; frame < 30; frame++)
        batch.advance(motions.flatMap((track) => [...posesAt(track, frame)]));
      const alone = motions.flatMap((track) => {
        warmUp();
        for (let frame = 5; frame < 30; frame++) cloth.step(posesAt(track, frame));
        return [...cloth.positions];
      });
      expect(largestDifference(batch.decode(), alone)).toBeLessThan(1e-4);
      batch.branchFrom(batch, 3);
      expect(
        largestDifference(batch.decode().subarray(0, 108), alone.slice(3 * 108, 4 * 108)),
      ).toBeLessThan(1e-4);
    },
  );

  test('at 8 bits stays within a few millimetres of float32', () => {
    const [rounded, exact] = (['int8', 'float32'] as const).map((precision) =>
      LearnedCloth.load(bytes, { precision }),
    );
    for (let frame = 1; frame < 100; frame++) {
      const poses = posesAt(motions[1], frame);
      expect(largestDifference(rounded.step(poses), exact.step(poses))).toBeLessThan(0.005);
    }
  });

  test('says when the grasps leave the range of its training, and how', () => {
    const cloth = LearnedCloth.load(bytes);
    for (let frame = 1; frame < 150; frame++) {
      cloth.step(posesAt(motions[0], frame));
      expect(cloth.outOfRange()).toEqual([]);
    }
    const squeezed = cloth.restPoses().with(7, 0.5);
    cloth.step(squeezed);
    // Such a jerk also throws the cloth into a shape that it never had.
    expect(cloth.outOfRange()).toEqual(['arrangement', 'speed', 'acceleration', 'shape']);
    [0, 1].forEach(() => cloth.step(squeezed));
    expect(cloth.outOfRange()).toEqual(['arrangement', 'shape']);
    cloth.reset();
    expect(cloth.outOfRange()).toEqual([]);
  });

  test('has a decoder whose gradient matches finite differences', () => {
    const model = decodeModel(bytes);
    const { decoder } = createEngine(model, { precision: 'float32' });
    const boundaryCondition = Float32Array.of(0.6, 0.8, 0, 0, 0, -0.5, 0, 0, 0.5, 0, 0);
    const [latent, upstream, positions] = [noise(1, 12, 0.5), noise(2, 108), new Float32Array(108)];
    const differences = latent.map((value, at) => {
      const [above, below] = [0.005, -0.005].map((step) => {
        decoder.decode(latent.with(at, value + step), boundaryCondition, positions);
        return dotProduct(positions, upstream);
      });
      return (above - below) / 0.01;
    });
    expect(
      largestDifference(decoder.backward(latent, boundaryCondition, upstream), differences) /
        Math.max(...differences.map(Math.abs)),
    ).toBeLessThan(0.01);
  });

  test.each([false, true])(
    'poses the cloth with its vertices held exactly, and lower energy (gravity: %s)',
    (gravity) => {
      const held = [0, 5, 32];
      const targets = [0.1, 0, 0, 0.95, 0.1, 0.1, 0.4, 0.4, -0.7];
      const pose = LearnedCloth.load(bytes).inverseKinematics(held, { gravity }).solve(targets);
      expect(
        held.flatMap((vertex) => [...pose.positions.subarray(3 * vertex, 3 * vertex + 3)]),
      ).toEqual(targets);
      expect(pose.energy).toBeLessThan(pose.startEnergy / 2);
    },
  );

  test('refuses what cannot be posed or batched', () => {
    const cloth = LearnedCloth.load(bytes);
    expect(() => cloth.inverseKinematics([36])).toThrow(/no vertex 36/);
    expect(() => cloth.inverseKinematics([1, 1])).toThrow(/held twice/);
    expect(() => cloth.inverseKinematics([1]).solve([0, 0])).toThrow(/3 finite numbers/);
    expect(() => cloth.batch(1e9)).toThrow(/holds from 1 to/);
    expect(() => cloth.batch(2).branchFrom(LearnedCloth.load(bytes))).toThrow(
      /only from the cloth that made it/,
    );
  });
});
