// Logs and meshes that are easy to misread, from the scene file to the simulated frames.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { positionOf, subtract } from '../../core/linalg/vector3.ts';
import { openProject, temporaryFolder } from '../project/fixtures.ts';
import { commandIn } from './selvage.ts';

function copyOfCase(name: string) {
  const folder = temporaryFolder();
  cpSync(path.join(import.meta.dirname, '../cases/logs', name), folder, { recursive: true });
  return folder;
}

async function run(name: string, changes = { mesh: {}, motion: {} }) {
  const folder = copyOfCase(name);
  const [file, sceneFile] = ['p.selvage', 'scene.json'].map((each) => path.join(folder, each));
  const scene = JSON.parse(readFileSync(sceneFile, 'utf8'));
  Object.assign(scene.mesh, changes.mesh);
  Object.assign(scene.sequences[0].motion, changes.motion);
  writeFileSync(sceneFile, JSON.stringify(scene));
  createFromSceneFile(file, sceneFile);
  const project = openProject(file);
  await simulate(project, undefined);
  const { inputHash, frames, track } = project.resolved().sequence('a');
  const at = (frame: number, vertex = 0) =>
    positionOf(project.frames.read(inputHash, frame, 1), vertex);
  return { at, last: frames - 1, track, warnings: project.resolved().warnings() };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));

test('a # before the header shifts no column', async () => {
  const { at, last } = await run('hash-header-shifts-columns');
  expect(at(last)).toEqual(near([0.1, 0.2, 0.3]));
});

test('a log without time is played at its rate', async () => {
  const { at, warnings } = await run('log-without-time');
  expect([at(30), at(60), warnings]).toEqual([near([0, 0, 0.05]), near([0, 0, 0.1]), []]);
});

test('a repeated time is dropped with a warning', async () => {
  const { at, last, warnings } = await run('repeated-timestamp');
  expect(at(last)).toEqual(near([0, 0, 0.098]));
  expect(warnings[0].message).toContain('line 52 repeats the time');
});

test('mapped pose columns turn the cloth and let it go', async () => {
  const g = { quaternion: ['g_qx', 'g_qy', 'g_qz', 'g_qw'], closed: 'g_closed' };
  const { at, track, warnings } = await run('pose-columns-dropped', {
    mesh: {},
    motion: { columns: { g } },
  });
  const [x, y] = subtract(at(20, 1), at(20, 0));
  expect(Math.atan2(y, x)).toBeCloseTo(Math.PI / 6, 4);
  expect([...track.poses.slice(-4)]).toEqual(near([0, 0, Math.SQRT1_2, Math.SQRT1_2]));
  expect(track.closed?.indexOf(0)).toBe(30);
  expect(at(60)[2]).toBeLessThan(-0.3);
  expect(warnings).toEqual([]);
});

test('a mesh in centimetres is told its scale', async () => {
  expect((await run('centimetres-unnoticed')).warnings).toEqual([
    { kind: 'unlikely-size', message: expect.stringMatching(/60 m across.*"scale": 0\.01 /) },
  ]);
  const mended = await run('centimetres-unnoticed', { mesh: { scale: 0.01 }, motion: {} });
  expect(mended.warnings).toEqual([]);
});

test('new, simulate and status name the unused columns, also in JSON', async () => {
  const selvage = commandIn(copyOfCase('pose-columns-dropped'));
  for (const words of [
    'new p.selvage --scene scene.json',
    'simulate p.selvage',
    'status p.selvage',
  ]) {
    const { code, stdout, stderr } = await selvage.start(words, '--json').ended;
    expect(code, stderr).toBe(0);
    expect(stderr).toMatch(/^warning: sequence "a": m.csv: .*"g_qx", "g_qy", "g_qz", "g_qw"/m);
    expect(stderr).toMatch(/^warning: sequence "a": m.csv: .*"g_closed"/m);
    expect(JSON.parse(stdout).warnings).toMatchObject([
      { kind: 'unused-rotation', sequence: 'a' },
      { kind: 'unused-gripper', sequence: 'a' },
    ]);
  }
});
