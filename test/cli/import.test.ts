import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { train } from '../../core/jobs/models/train.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { VERTICES, openProject, temporaryFolder, writeScene } from '../project/fixtures.ts';
import { TINY_FLAGS, commandIn } from './selvage.ts';

/** A project with a folder of frames beside it, in which the sheet's free edge flaps. */
function flappingSheet(changes: object): string {
  const folder = temporaryFolder();
  const { positions } = createSheet({ resolution: 5, size: 1 });
  mkdirSync(path.join(folder, 'flap'));
  for (let frame = 0; frame < 68; frame++) {
    const lines = Array.from({ length: VERTICES }, (_, vertex) => {
      const [x, y] = positionOf(positions, vertex);
      return `v ${x} ${y} ${0.3 * y * Math.cos(frame / 5 + x)}`;
    });
    writeFileSync(path.join(folder, 'flap', `${frame}.obj`), lines.join('\n'));
  }
  createFromSceneFile(path.join(folder, 'a.selvage'), writeScene(folder, changes));
  return folder;
}

test('numbered OBJ files train a model, without physics', async () => {
  const { json } = commandIn(flappingSheet({ sequences: [] }));
  expect(await json('import a.selvage flap')).toEqual({ name: 'flap', frames: 68 });
  const trained = await json('train a.selvage --name m --set split=frames', ...TINY_FLAGS);
  expect(trained.physicsLosses).toBe(false);
  const { embedding, meanShape } = await json('evaluate a.selvage --model m');
  expect(embedding.phys).toBeNull();
  expect(embedding.rms).toBeLessThan(meanShape.rms);
});

test('training names a piece that nothing holds', async () => {
  const sequences = [{ name: 'flap', frames: 68, recording: { path: 'flap' } }];
  const project = openProject(path.join(flappingSheet({ sequences, grasps: [] }), 'a.selvage'));
  await expect(train(project, { name: 'm' })).rejects.toThrow(
    'piece of 25 vertices that has vertex 0',
  );
});
