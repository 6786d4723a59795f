import { readFileSync } from 'node:fs';
import { InferenceSession, Tensor } from 'onnxruntime-web';
import { expect, test } from 'vitest';
import { modelParts } from '../../core/export/model-parts.ts';
import { modelSupport, onnxRefusal } from '../../core/export/model-support.ts';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { decodeModel, encodeModel } from '../../core/runtime/model-file.ts';
import { largestDifference } from '../support/cloths.ts';
import { onnxErrors, onnxMetadata } from './onnx-player.ts';

const fixture = (name: string) =>
  readFileSync(new URL(`../fixtures/model-1-${name}.safetensors`, import.meta.url));

test('a model that the first release exported keeps its ports', async () => {
  const onnx = encodeOnnx(decodeModel(fixture('plain')));
  const { inputNames, outputNames } = await InferenceSession.create(onnx);
  expect([inputNames, outputNames]).toEqual([
    ['state', 'poses'],
    ['next_state', 'positions'],
  ]);
  expect(onnxMetadata(onnx).start_state).toHaveLength(20);
  expect(JSON.stringify(modelSupport(fixture('plain')))).not.toMatch(/warning|refusal/);
});

test('what a format cannot carry is said', () => {
  expect(modelSupport(fixture('contact'))).toMatchObject({
    canLetGo: true,
    formats: {
      onnx: { refusal: undefined, warning: expect.stringMatching(/meshes/) },
      html: { warning: expect.stringMatching(/never let go/) },
    },
  });
  const model = decodeModel(fixture('contact'));
  expect(onnxMetadata(encodeOnnx(model)).contact).toMatch(/inside mesh obstacles/);
  const wide = { ...model, grasps: [{ name: 'wide', vertices: [...Array(257).keys()] }] };
  expect(onnxRefusal(wide)).toMatch(/at most 256 vertices/);
  expect(() => encodeOnnx(wide)).toThrow(/at most 256 vertices/);
});

const AUTO = readFileSync(new URL('../fixtures/model-2-auto.safetensors', import.meta.url));

test('a graph without folds follows the runtime without them', async () => {
  const [whole, smooth] = await Promise.all(
    [true, false].map(async (folds) => {
      const [onnx] = (await modelParts('m', AUTO, 'onnx', { folds })) as Uint8Array[];
      return onnx;
    }),
  );
  expect(Math.max(...(await onnxErrors(smooth, AUTO, 20, { folds: false })))).toBeLessThan(0.1);
  const extra = onnxMetadata(whole).start_state.length - onnxMetadata(smooth).start_state.length;
  expect(extra).toBe(decodeModel(AUTO).mesh.positions.length);
  expect(modelSupport(AUTO).restoresFolds).toBe(true);
});

test('a graph falls asleep and wakes when the runtime does', async () => {
  const model = decodeModel(AUTO);
  // Any step counts as still, so it sleeps in mid-fall.
  const stillness = new Float32Array(model.restLatent.length);
  const dynamics = { ...model.dynamics, stillness, patience: 3 };
  const drowsy = { ...model, dynamics, folds: undefined };
  const cloth = LearnedCloth.load(encodeModel(drowsy), { precision: 'float32' });
  const onnx = encodeOnnx(drowsy);
  const session = await InferenceSession.create(onnx);
  const start = onnxMetadata(onnx).start_state;
  let state: Tensor = new Tensor('float32', start, [1, start.length]);
  const moves: boolean[] = [];
  for (let frame = 1; frame <= 12; frame++) {
    const poses = cloth.restPoses().map((part, at) => part + (at === 2 && frame > 10 ? 0.01 : 0));
    const inputs = {
      state,
      poses: new Tensor('float32', Float32Array.from(poses), [1, cloth.grasps.length, 7]),
    };
    const { next_state, positions } = await session.run(inputs);
    moves.push(next_state.data[0] !== state.data[0]);
    state = next_state;
    expect(largestDifference(positions.data, cloth.step(poses))).toBeLessThan(1e-4);
  }
  expect(moves.map(Number).join('')).toBe('111100000011');
});
