import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { importSequence } from '../../core/jobs/simulation/recordings.ts';
import { commandIn } from '../cli/selvage.ts';
import {
  FRAME_SIZE,
  openProject,
  sheetProject,
  storedFrames,
  temporaryFolder,
  writeScene,
} from '../project/fixtures.ts';
import { risingPc2 } from './rising-pc2.ts';

const heights = (frames: Float64Array) => [...frames.filter((_, at) => at % FRAME_SIZE === 2)];

test.each([
  [1, 3, [0, 1, 2], undefined],
  [0, 3, [0, 1, 2], undefined],
  [NaN, 3, [0, 1, 2], undefined],
  [0.5, 6, [0, 2, 4], /2 samples for each frame.*left out/],
  [0.1, 21, [0, 10, 20], /left out/],
  [1 / 3, 7, [0, 3, 6], /left out/],
  [0.4, 6, [0, 2.5, 5], /interpolated/],
  [2, 3, [0, 0.5, 1, 1.5, 2], /every 2 frames.*interpolated/],
])('a PC2 file with a sample rate of %f keeps its speed', (rate, samples, expected, warning) => {
  const project = sheetProject({ sequences: [] });
  const { warnings } = importSequence(project, { fileName: 'a.pc2' }, risingPc2(rate, samples));
  expect(heights(storedFrames(project, 'a'))).toEqual(expected);
  expect(warnings).toEqual(warning && [expect.stringMatching(warning)]);
});

test('a sample rate that asks for too many frames is refused', () => {
  const project = sheetProject({ sequences: [] });
  expect(() => importSequence(project, { fileName: 'a.pc2' }, risingPc2(1e20, 3))).toThrow(
    /between its samples: this is larger/,
  );
});

test('each sample stays a frame where the scene is silent, or the user asks for it', async () => {
  const folder = temporaryFolder();
  const { start, json } = commandIn(folder);
  writeFileSync(path.join(folder, 'a.pc2'), risingPc2(0.5, 3));
  writeScene(folder, { sequences: [{ name: 'silent', frames: 3, recording: { path: 'a.pc2' } }] });
  const { stderr } = await start('new p.selvage --scene scene.json').ended;
  expect(stderr).toMatch(/^warning: sequence "\w+": a.pc2: .*"framesPerSample": 0.5/);
  expect(await json('import p.selvage a.pc2 --frames-per-sample 1')).toEqual({
    name: 'a',
    frames: 3,
  });
  const project = openProject(path.join(folder, 'p.selvage'));
  for (const name of ['silent', 'a'])
    expect(heights(storedFrames(project, name))).toEqual([0, 1, 2]);
});
