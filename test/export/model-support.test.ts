import { readFileSync } from 'node:fs';
import { InferenceSession } from 'onnxruntime-web';
import { expect, test } from 'vitest';
import { modelSupport, onnxRefusal } from '../../core/export/model-support.ts';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { onnxMetadata } from './onnx-player.ts';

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
