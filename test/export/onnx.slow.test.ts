import { expect, test } from 'vitest';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { decodeModel } from '../../core/runtime/model-file.ts';
import { MODEL_KINDS, trainOnTwirls } from './models.ts';
import { onnxErrors, onnxMetadata } from './onnx-player.ts';

test.each(MODEL_KINDS)('ONNX Runtime follows a model with %s', async (_, cloth, ...training) => {
  const model = await trainOnTwirls(cloth, ...training);
  const onnx = encodeOnnx(decodeModel(model));
  const errors = await onnxErrors(onnx, model, 100);
  expect(errors[0]).toBeLessThan(0.1);
  expect(Math.max(...errors)).toBeLessThan(1);
  // Without its contact or its folds the runtime must differ, or these motions would not test the graph's.
  if (cloth.obstacles.length > 0)
    expect(Math.max(...(await onnxErrors(onnx, model, 100, { contact: false })))).toBeGreaterThan(
      2,
    );
  if (decodeModel(model).folds)
    expect(Math.max(...(await onnxErrors(onnx, model, 100, { folds: false })))).toBeGreaterThan(2);
  const { faces, frame_rate, grasps, integrator } = onnxMetadata(onnx);
  expect(integrator).toBe('euler');
  expect([faces.flat(), frame_rate, grasps]).toEqual([[...cloth.mesh.triangles], 60, cloth.grasps]);
});
