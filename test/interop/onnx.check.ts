import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { modelSupport } from '../../core/export/model-support.ts';
import { encodeOnnx } from '../../core/export/onnx/step-graph.ts';
import { onnxSnippet } from '../../core/export/snippets.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { decodeModel, encodeModel } from '../../core/runtime/model-file.ts';
import { MODEL_KINDS, trainOnTwirls } from '../export/models.ts';
import { twirlingBatch } from '../export/onnx-player.ts';
import { temporaryFolder } from '../project/fixtures.ts';
import { largestDifference, noise, sheetCloth } from '../support/cloths.ts';
import { runPython } from './python.ts';

/** Returns the size of the ONNX file. */
async function expectToFollow(label: string, model: Uint8Array, frames: number): Promise<number> {
  const folder = temporaryFolder();
  const cloth = LearnedCloth.load(model, { precision: 'float32' });
  const { poses: motion, closed } = twirlingBatch(cloth, frames);
  const onnx = encodeOnnx(decodeModel(model));
  writeFileSync(path.join(folder, 'm.onnx'), onnx);
  writeFileSync(path.join(folder, 'poses.json'), JSON.stringify({ poses: motion, closed }));
  const played = await runPython('readers', folder, 'read_exports.py', 'm.onnx', 'poses.json');
  const batch = cloth.batch(2);
  const errors = motion.map(
    (poses, at) =>
      1000 * largestDifference(played[at], batch.step(poses.flat(2), closed?.[at].flat())),
  );
  const [first, worst] = [errors[0], Math.max(...errors)];
  console.log(
    `${label}: ${first.toPrecision(2)} mm on a step, ${worst.toPrecision(2)} mm over ${frames}; ${onnx.length} bytes, from ${model.length}`,
  );
  expect(first).toBeLessThan(0.1);
  expect(worst).toBeLessThan(1);
  return onnx.length;
}

test.each(MODEL_KINDS)('ONNX Runtime follows a model with %s', async (name, cloth, ...training) => {
  await expectToFollow(name, await trainOnTwirls(cloth, ...training), 100);
});

test.each(MODEL_KINDS.slice(-2))(
  'the snippet plays a model with %s',
  async (_, cloth, ...training) => {
    const folder = temporaryFolder();
    const model = await trainOnTwirls(cloth, ...training);
    writeFileSync(path.join(folder, 'm.onnx'), encodeOnnx(decodeModel(model)));
    writeFileSync(path.join(folder, 'play.py'), onnxSnippet('m', modelSupport(model)));
    const learned = LearnedCloth.load(model, { precision: 'float32' });
    for (let frame = 1; frame <= 60; frame++)
      learned.step(learned.restPoses().map((part, at) => (at === 2 ? 0.001 * frame : part)));
    const printed = await runPython('readers', folder, path.join(folder, 'play.py'));
    expect(largestDifference(printed, learned.positions.slice(-3))).toBeLessThan(1e-3);
  },
);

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
