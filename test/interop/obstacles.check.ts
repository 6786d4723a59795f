import { expect, test } from 'vitest';
import { commandIn } from '../cli/selvage.ts';
import { temporaryFolder, writeScene } from '../project/fixtures.ts';
import { largestDifference } from '../support/cloths.ts';
import { runPython } from './python.ts';

test('usd-core and a TFRecord reader read the poses that NumPy does', async () => {
  const folder = temporaryFolder();
  const { json } = commandIn(folder);
  const keys = [{ time: 0.1, offset: [0, 0.5, 0.25], rotation: [0, 0, 90] }];
  writeScene(folder, { obstacles: [{ kind: 'sphere', center: [3, 0, 0], radius: 0.1, keys }] }, 10);
  await json('new p.selvage --scene scene.json');
  await json('simulate p.selvage --sequence small');
  const read = async (name: string) => {
    await json(`export p.selvage --sequence small --out ${name}`);
    return runPython('readers', folder, 'read_exports.py', name);
  };
  const poses = (await read('a.npz')).obstacle_poses.flat(2);
  const [{ obstacle_poses }] = await read('a.tfrecord');
  expect(largestDifference(obstacle_poses.flat(2), poses)).toBeLessThan(1e-6);
  const [{ description, last }] = (await read('a.usda')).obstacles;
  expect(description).toEqual({ kind: 'sphere', radius: 0.1, friction: 0 });
  const rows = [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 3, 0.5, 0.25, 1];
  expect(largestDifference(last.flat(), rows)).toBeLessThan(1e-9);
});
