import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readFrames } from '../../core/formats/frame-readers.ts';
import { commandIn } from './selvage.ts';

const folder = mkdtempSync(path.join(tmpdir(), 'selvage-motions-'));
const selvage = commandIn(folder);
afterAll(() => rmSync(folder, { recursive: true }));

function writeScene(source: string, fabric = 'cotton'): void {
  const scene = {
    mesh: { kind: 'sheet', resolution: 3 },
    material: { fabric },
    grasps: [
      { name: 'a', vertices: [0] },
      { name: 'b', vertices: [2] },
    ],
    sequences: [{ name: 'pull', frames: 31, motion: { kind: 'script', source } }],
  };
  writeFileSync(path.join(folder, 'scene.json'), JSON.stringify(scene));
}

it.each([
  ['jersey', 0.2, false],
  ['jersey', 0.3, true],
  ['woven-cotton', 0.12, true],
])('a pull on %s by %f gets a warning: %s', async (fabric, share, isWarned) => {
  writeScene(
    `const pose = (time, { index }) => ({ offset: [${2 * share} * time * index, 0, 0] })`,
    fabric,
  );
  const { stderr } = await selvage.start(`new ${fabric}-${share}.selvage --scene scene.json`).ended;
  expect(stderr.includes('stretch the cloth by')).toBe(isWarned);
});

it('simulates a script, with a warning that it overstretches the cloth', async () => {
  writeScene('const pose = (time, { index }) => ({ offset: [0.5 * time * index, 0, 0] })');
  await selvage.text('new a.selvage --scene scene.json');
  const { code, stderr } = await selvage.start('simulate a.selvage').ended;
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /^warning: sequence "pull": "a" and "b" stretch the cloth by 25% at frame 30\./,
  );
  await selvage.text('export a.selvage --sequence pull --out a.npy');
  expect(readFrames(readFileSync(path.join(folder, 'a.npy')), 'a.npy').coordinate(30, 2, 0)).toBe(
    1.25,
  );
});

it('refuses a script that reaches for the process, in one line', async () => {
  writeScene('\nprocess.exit(0)');
  expect(await selvage.failure('new b.selvage --scene scene.json')).toContain(
    `scene.json: sequence "pull": motion.source: line 2: ReferenceError: 'process' is not defined.`,
  );
  expect(existsSync(path.join(folder, 'b.selvage'))).toBe(false);
});
