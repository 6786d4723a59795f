import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fit } from '../../core/jobs/fitting/fit.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { editScene, openProject, sheetProject, temporaryFolder } from '../project/fixtures.ts';
import { observedProject, type Setup } from './synthetic.ts';

const SETUP: Setup = {
  size: 0.15,
  cells: 5,
  fineness: 3,
  held: 'clamp',
  frames: 90,
  outliers: 0.05,
  start: { density: 0.15, bendingLength: 0.025 },
  truth: { fabric: 'woven-cotton', bend: 1.5e-4 },
};

test('a fit finds the bending through outliers, leaves the stretch alone, and resumes to the same', async () => {
  const file = observedProject(temporaryFolder(), SETUP);
  copyFileSync(file, `${file}.copy`);
  const project = openProject(file);
  const whole = await fit(project);
  expect(Math.abs(whole.material.bend / 1.5e-4 - 1)).toBeLessThan(0.15);
  expect(whole.undetermined).toEqual(expect.arrayContaining(['density', 'stretch']));
  expect(whole.material).toMatchObject({ density: 0.15, stretch: 10_350 });
  expect(whole.isHeldOut).toBe(true);
  expect(whole.after).toBeLessThan(whole.before / 2);
  expect(project.resolved().cloth.material).toEqual(whole.material);
  expect(project.resolved().scene.material).not.toHaveProperty('bendingLength');

  const stopped = openProject(`${file}.copy`);
  const stop = new AbortController();
  const onEvent = (event) => event.type === 'progress' && event.progress.done >= 3 && stop.abort();
  await expect(fit(stopped, { signal: stop.signal, onEvent })).rejects.toThrow('aborted');
  expect(stopped.resolved().scene.material).toEqual(SETUP.start);
  prune(stopped);
  expect(await fit(stopped, { threads: 1 })).toMatchObject({
    status: 'resumed',
    material: whole.material,
  });
});

test('a fit with nothing to go by says so, and changes nothing', async () => {
  await expect(fit(sheetProject())).rejects.toThrow(
    'no sequence with the role "train" has "observations"',
  );
  const project = openProject(
    observedProject(temporaryFolder(), { ...SETUP, fineness: 1, frames: 10 }),
  );
  const { scene } = project.resolved();
  editScene(project, { grasps: [{ name: 'all', vertices: [...Array(36).keys()] }] });
  await expect(fit(project)).rejects.toThrow(
    'sightings of markers that no grasp holds, and there are 0',
  );
  expect(project.resolved().scene.material).toEqual(scene.material);
});
