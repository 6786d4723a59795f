import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EXAMPLES } from '../../core/examples/examples.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import {
  FRAME_SIZE,
  openProject,
  QUAD_OBJ,
  readNpy,
  sheetProjectFile,
  storedFrames,
  temporaryFolder,
  VERTICES,
  writeScene,
} from '../project/fixtures.ts';
import { Listener } from '../service/running-service.ts';
import { commandIn, SOURCE, TINY_FLAGS } from './selvage.ts';

const BUILT = fileURLToPath(new URL('../../dist/core/cli/main.js', import.meta.url));

describe.each([
  ['source', SOURCE],
  ['built', BUILT],
])('the %s command', (_, entry) => {
  test('takes a scene to frames, scores and an exported model', async () => {
    const folder = temporaryFolder();
    const { json } = commandIn(folder, entry);
    const read = (name: string): Buffer => readFileSync(path.join(folder, name));
    await json('new p.selvage --scene', writeScene(temporaryFolder()));

    const simulated = await json('simulate p.selvage --sequence small --sequence medium');
    expect(simulated).toMatchObject({ frames: 120, unconverged: 0 });
    expect(simulated.msPerFrame).toBeGreaterThan(0);
    const train = 'train p.selvage --name m --preset quick --seed 7 --threads 1';
    const trained = await json(train, ...TINY_FLAGS);
    expect(trained).toMatchObject({ status: 'trained', settings: { seed: 7, latent: 8 } });
    expect((await json(train, ...TINY_FLAGS)).status).toBe('up-to-date');

    const rolled = await json('rollout p.selvage --model m --sequence unseen --out learned.npy');
    expect(rolled.msPerFrame).toBeGreaterThan(0);
    expect((await json('simulate p.selvage --threads 2')).frames).toBe(60);
    const scores = await json('evaluate p.selvage --model m');
    for (const key of ['embedding', 'shortRollout', 'longRollout']) {
      for (const metric of ['rms', 'sted', 'phys']) expect(scores[key][metric]).toBeGreaterThan(0);
    }
    await json('export p.selvage --sequence unseen --out reference.npy');
    await json('export p.selvage --model m --out m.bin');

    const project = openProject(path.join(folder, 'p.selvage'));
    const reference = new Float32Array(storedFrames(project, 'unseen'));
    expect(readNpy(read('reference.npy'))).toEqual({ shape: [60, VERTICES, 3], values: reference });
    const model = LearnedCloth.load(read('m.bin'));
    const { track } = project.resolved().sequence('unseen');
    const played = reference.slice();
    for (let frame = 1; frame < 60; frame++) {
      played.set(model.step(posesAt(track, frame)), frame * FRAME_SIZE);
    }
    expect(readNpy(read('learned.npy'))).toEqual({ shape: [60, VERTICES, 3], values: played });
  });

  test('serves a project, runs its jobs, and stops on a signal', async () => {
    const folder = temporaryFolder();
    const { start } = commandIn(folder, entry);
    const { child, ended } = start('serve --json --projects .', sheetProjectFile());
    onTestFinished(() => void child.kill());
    const [line] = await once(child.stdout, 'data');
    const client = await Listener.connect(JSON.parse(line).url);
    expect(await client.run({ kind: 'simulate' })).toMatchObject({ status: 'done' });
    child.kill('SIGINT');
    expect((await ended).code).toBe(0);
  });
});

test('inspect reports a mesh and its repairs', async () => {
  const folder = temporaryFolder();
  const { json, text } = commandIn(folder);
  writeFileSync(path.join(folder, 'quad.obj'), QUAD_OBJ);
  const report = await json('inspect quad.obj');
  expect(report).toMatchObject({ vertices: 4, triangles: 2, area: 2, components: 1 });
  expect(report).toMatchObject({ boundaryLoops: 1, repairs: [expect.anything()] });
  expect(await text('inspect quad.obj')).toMatch(/vertices +4\n.*repaired +\w/s);
});

test('an example becomes a project with nothing simulated yet', async () => {
  const { json, text } = commandIn(temporaryFolder());
  expect(await text('new p.selvage --example', EXAMPLES[0].name)).toMatch(/^Created p\.selvage/);
  expect(await text('status p.selvage')).toMatch(/sequence ".*": empty, 0\//);
  expect(await json('prune p.selvage')).toEqual({ frames: 0, files: 0 });
});

test('every command has help', async () => {
  const { text } = commandIn(temporaryFolder());
  for (const name of 'inspect new simulate train evaluate rollout export serve'.split(' ')) {
    expect(await text(`${name} --help`)).toMatch(new RegExp(`Usage: selvage ${name}.*--json`, 's'));
  }
});

test.each([
  ['SIGINT', 130],
  ['SIGKILL', null],
] as const)('a simulation stopped by %s resumes to the same frames', async (signal, code) => {
  const [whole, stopped] = [sheetProjectFile({}, 12_000), sheetProjectFile({}, 12_000)];
  const { json, start } = commandIn(temporaryFolder());
  const simulate = 'simulate --sequence small';
  await json(simulate, whole);

  const { child, ended } = start(simulate, stopped);
  await once(child.stderr, 'data');
  child.kill(signal);
  expect((await ended).code).toBe(code);
  const { frames } = await json(simulate, stopped);
  expect(frames).toBeGreaterThan(0);
  expect(frames).toBeLessThan(12_000);
  const [a, b] = [whole, stopped].map((file) => storedFrames(openProject(file), 'small').buffer);
  expect(Buffer.from(a).equals(Buffer.from(b))).toBe(true);
});
