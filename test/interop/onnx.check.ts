import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { decodeModel, encodeModel } from '../../core/runtime/model-file.ts';
import { MODEL_KINDS, trainOnTwirls } from '../export/models.ts';
import { twirlingPoses } from '../export/onnx-player.ts';
import { temporaryFolder } from '../project/fixtures.ts';
import { largestDifference, noise, sheetCloth } from '../support/cloths.ts';
import { runPython } from './python.ts';

/** Returns the size of the ONNX file. */
async function expectToFollow(label: string, model: Uint8Array, frames: number): Promise<number> {
  const folder = temporaryFolder();
  const cloth = LearnedCloth.load(model, { precision: 'float32' });
  const motion = Array.from({ length: frames }, (_, frame) =>
    [0, 1].map((seed) => {
      const poses = twirlingPoses(cloth, seed, frame + 1);
      return cloth.grasps.map((_, grasp) => poses.slice(7 * grasp, 7 * grasp + 7));
    }),
  );
  const onnx = encodeOnnx(decodeModel(model));
  writeFileSync(path.join(folder, 'm.onnx'), onnx);
  writeFileSync(path.join(folder, 'poses.json'), JSON.stringify(motion));
  const played = await runPython('readers', folder, 'read_exports.py', 'm.onnx', 'poses.json');
  const batch = cloth.batch(2);
  const errors = motion.map(
    (poses, at) => 1000 * largestDifference(played[at], batch.step(poses.flat(2))),
  );
  const [first, worst] = [errors[0], Math.max(...errors)];
  console.log(
    `${label}: ${first.toPrecision(2)} mm on a step, ${worst.toPrecision(2)} mm over ${frames}; ${onnx.length} bytes, from ${model.length}`,
  );
  expect(first).toBeLessThan(0.1);
  expect(worst).toBeLessThan(1);
  return onnx.length;
}

test.each(MODEL_KINDS)('ONNX Runtime follows a model with %s', async (name, cloth, settings) => {
  await expectToFollow(name, await trainOnTwirls(cloth, settings), 100);
});

test('the file grows about linearly with the vertices, and the solve stays accurate', async () => {
  const small = decodeModel(await trainOnTwirls(sheetCloth(6), { convolutions: 1, expansion: 0 }));
  const bytesPerVertex: number[] = [];
  for (const resolution of [17, 33, 65, 129]) {
    // Random shape modes on a finer sheet stand in for a long training.
    const vertices = resolution ** 2;
    const basis = noise(1, 9 * vertices * small.restLatent.length, 0.01);
    const embedding = { ...small.embedding, basis, mean: noise(2, 9 * vertices, 0.1) };
    const model = {
      ...small,
      ...sheetCloth(resolution),
      embedding,
      meanShape: new Float32Array(3 * vertices),
    };
    bytesPerVertex.push(
      (await expectToFollow(`${vertices} vertices`, encodeModel(model), 3)) / vertices,
    );
  }
  expect(Math.max(...bytesPerVertex)).toBeLessThan(1.5 * Math.min(...bytesPerVertex));
});
