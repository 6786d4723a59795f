import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Project } from '../../core/project/project.ts';
import { readNpy, temporaryFolder, VERTICES, writeScene } from '../project/fixtures.ts';
import { commandIn, TINY_FLAGS } from './selvage.ts';

test('a model names its back end, is scored over time, warns of a wild motion and takes a pose', async () => {
  const folder = temporaryFolder();
  const { start, json, text, failure } = commandIn(folder);
  const read = (name: string): Buffer => readFileSync(path.join(folder, name));
  await json('new p.selvage --scene', writeScene(temporaryFolder()));
  await json('simulate p.selvage');

  // A model of fewer steps drifts to shapes that it never saw, and rightly warns of them.
  const flags = [...TINY_FLAGS, '--set', 'steps.dynamics=100'];
  expect(await text('train p.selvage --name m --backend wasm', ...flags)).toMatch(
    /It used the wasm back end, because it was asked for\.\n$/,
  );
  expect((await json('status p.selvage')).runs[0].settings.backend).toBe('wasm');
  expect(await failure('train p.selvage --name m --backend gpu')).toMatch(/auto, wasm, tensorflow/);

  const { errorOverTime } = await json('evaluate p.selvage --model m');
  const [, ...cells] =
    /^0\.9 to 1 +(\S+) #* +(\S+)/m.exec(await text('evaluate p.selvage --model m')) ?? [];
  const lastSpans = [errorOverTime.learned, errorOverTime.meanShape].map((errors: number[]) =>
    Number((Math.hypot(...errors.slice(-6)) / Math.sqrt(6)).toPrecision(3)),
  );
  expect(cells.map(Number)).toEqual(lastSpans);

  await Project.use(path.join(folder, 'p.selvage'), (project) => {
    const { scene } = project.resolved();
    const motion = { kind: 'back-and-forth', axis: 'y', amplitude: 2, period: 0.3 };
    const wild = { name: 'wild', role: 'test', frames: 20, motion };
    project.replaceScene({ ...scene, sequences: [...scene.sequences, wild] });
  });
  const rollout = 'rollout p.selvage --model m --out r.npy --sequence';
  expect((await json(rollout, 'small')).outOfRange).toEqual([]);
  const { code, stderr } = await start(rollout, 'wild').ended;
  expect(code).toBe(0);
  expect(stderr).toMatch(/^warning: in \d+ frames of "wild", from frame \d+, the grasps' .*speed/);

  const pose = 'pose p.selvage --model m --gravity --hold 0 --hold 7=0.25,-0.125,0.5 --out';
  const { energy, startEnergy } = await json(pose, 'pose.npy');
  expect(energy).toBeLessThan(startEnergy);
  const { shape, values } = readNpy(read('pose.npy'));
  expect(shape).toEqual([1, VERTICES, 3]);
  expect([...values.slice(0, 3), ...values.slice(21, 24)]).toEqual([0, 0, 0, 0.25, -0.125, 0.5]);
  await json(pose, 'pose.obj');
  expect(read('pose.obj').toString().split('\n')[7]).toBe('v 0.25 -0.125 0.5');

  const hold = 'pose p.selvage --model m --out bad.obj --hold';
  expect(await failure(hold, '1=2,,3')).toMatch(/VERTEX=X,Y,Z/);
  expect(await failure(hold, '9999')).toMatch(/Vertex 9999 is out of range/);
  expect(await failure(hold, '1', '--hold', '1')).toMatch(/Vertex 1 is already held/);
  expect(await failure(pose, 'pose.stl')).toMatch(/pose\.stl: a pose is written as \.obj or \.npy/);
});
